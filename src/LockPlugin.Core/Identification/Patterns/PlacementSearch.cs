using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>
/// Tries a manifold on every pair of clear peaks, taken as its two tallest lines, and grows each trial by the peaks
/// that lie where it predicts.
/// </summary>
internal sealed class PlacementSearch(Scene scene, Pattern pattern)
{
    private const int MostSeeds = 64, FarthestSeed = 7;
    private const double GateSigmas = 4;

    // The tuning rate changes by about these shares across a pass and, through vibration, across any one manifold.
    private const double BendPerPass = 0.13, BendPerManifold = 0.12;

    // A placement this unlikely cannot be rescued by its neighbours.
    private const double LeastLogOdds = -10;

    private readonly PlacementOdds _odds = new(scene, pattern);
    private readonly double[] _mhz = pattern.LinesMHz;

    /// <summary>Adds every placement worth weighing.</summary>
    public void AddTo(List<Placement> placements)
    {
        Peak[] seeds =
        [
            .. scene.Peaks.Where(peak => peak.Significance >= (scene.IsOwnRig ? Peak.Likely : Peak.Clear))
                .OrderByDescending(peak => peak.Significance).Take(MostSeeds).OrderBy(peak => peak.Position),
        ];
        for (int i = 0; i < seeds.Length; i++)
        {
            Stretch pass = scene.Sweep.PassAt(seeds[i].Position);
            for (int j = i + 1; j < seeds.Length && j <= i + FarthestSeed && pass.Holds(seeds[j].Position); j++)
            {
                Peak taller = seeds[i].Size > seeds[j].Size ? seeds[i] : seeds[j];
                if (taller.Significance >= Peak.Clear && scene.Suits(taller.Width) && !HasTallerBetween(seeds, i, j))
                {
                    TryPair(seeds[i], seeds[j], pass, placements);
                }
            }
        }
    }

    private static bool HasTallerBetween(Peak[] seeds, int first, int second)
    {
        int overSecond = 0;
        for (int i = first + 1; i < second; i++)
        {
            overSecond += seeds[i].Size > Math.Max(seeds[first].Size, seeds[second].Size) ? 2
                : seeds[i].Size > Math.Min(seeds[first].Size, seeds[second].Size) ? 1
                : 0;
        }

        return overSecond >= 2;
    }

    private void TryPair(Peak left, Peak right, Stretch pass, List<Placement> placements)
    {
        double distance = right.Position - left.Position, width = (left.ResonanceWidth + right.ResonanceWidth) / 2;
        for (int a = 0; a < _mhz.Length; a++)
        {
            for (int b = Math.Max(0, a - FarthestSeed); b < _mhz.Length && b <= a + FarthestSeed; b++)
            {
                if (a != b && scene.Scale.Allows(pattern, Math.Abs(_mhz[b] - _mhz[a]) / distance, width))
                {
                    var peaks = new Peak?[_mhz.Length];
                    (peaks[a], peaks[b]) = (left, right);
                    double bend = Numbers.Hypot(
                        BendPerPass * distance / pass.Length,
                        BendPerManifold * (_mhz[b] - _mhz[a]) / (_mhz[_mhz.Length - 1] - _mhz[0]));
                    var axis = new AxisFit(Anchor(a, left), Anchor(b, right), bend);
                    double odds = 1 / (distance * scene.ChanceRate(left) * scene.ChanceRate(right));
                    Grow(peaks, axis, odds, left.Size > right.Size ? (a, b) : (b, a), pass, placements);
                }
            }
        }
    }

    private void Grow(Peak?[] peaks, AxisFit axis, double odds, (int Tallest, int Second) seeds, Stretch pass, List<Placement> placements)
    {
        double logOdds = Math.Log(odds);
        while (true)
        {
            (int line, Peak? next, double gain) = BestNext(peaks, axis, peaks[seeds.Second]!.Size, pass);

            // A peak that fits this well is never left out, so the placement without it need not be weighed.
            if (gain < 30)
            {
                var placement = new Placement(pattern, (Peak?[])peaks.Clone(), axis, seeds.Tallest, seeds.Second);
                placement.LogOdds = _odds.Weigh(placement, pass, logOdds, LeastLogOdds);
                if (placement.LogOdds > LeastLogOdds)
                {
                    placements.Add(placement);
                }
            }

            if (next is null)
            {
                return;
            }

            peaks[line] = next;
            axis = axis.With(Anchor(line, next));
            logOdds += Math.Log(gain);
        }
    }

    // The line and peak that most raise the odds, by position alone.
    private (int Line, Peak? Peak, double Gain) BestNext(Peak?[] peaks, in AxisFit axis, double tallest, Stretch pass)
    {
        (int Line, Peak? Peak, double Gain) best = (0, null, 0.1);
        for (int line = 0; line < peaks.Length; line++)
        {
            if (peaks[line] is not null)
            {
                continue;
            }

            double expected = axis.SampleAt(_mhz[line]), variance = axis.VarianceAt(_mhz[line]);
            double gate = (GateSigmas * Math.Sqrt(variance)) + (scene.Width / 2);
            for (int i = scene.FirstFrom(expected - gate); i < scene.Peaks.Length; i++)
            {
                Peak peak = scene.Peaks[i];
                if (peak.Position > expected + gate)
                {
                    break;
                }

                if (peak.Size <= tallest && pass.Holds(peak.Position) && KeepsOrder(peaks, line, peak, axis))
                {
                    double sigma = Math.Sqrt(variance + Anchor(line, peak).Variance);
                    double gain = Numbers.HeavyNormal(peak.Position - expected, sigma) / scene.ChanceRate(peak);
                    best = gain > best.Gain ? (line, peak, gain) : best;
                }
            }
        }

        return best;
    }

    private bool KeepsOrder(Peak?[] peaks, int line, Peak peak, in AxisFit axis)
    {
        double direction = 0;
        for (int other = 0; other < peaks.Length; other++)
        {
            if (peaks[other] is { } placed)
            {
                double order = (peak.Position - placed.Position) * (line - other);
                direction = direction != 0 ? direction : axis.SampleAt(_mhz[other] + 1) - axis.SampleAt(_mhz[other]);
                if (order * direction <= 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private AxisFit.Anchor Anchor(int line, Peak peak) => new(_mhz[line], peak.Position, Scene.PositionVariance(peak));
}
