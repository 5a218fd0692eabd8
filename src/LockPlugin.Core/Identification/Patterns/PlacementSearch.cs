using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>
/// Tries patterns on every pair of clear peaks, taken as their two tallest lines, and grows each trial by the peaks
/// that lie where it predicts.
/// </summary>
internal sealed class PlacementSearch
{
    // The two tallest lines are at most this many peaks, or lines, apart.
    private const int MostSeeds = 64, FarthestSeed = 7;
    private const double GateSigmas = 4;

    // The tuning rate changes by about these shares across a pass and, through vibration, across any one manifold.
    private const double BendPerPass = 0.13, BendPerManifold = 0.12;

    // A peak that changes the odds by less than the first is never taken; by more than the second, never left out.
    private const double LeastGain = 0.1, SureGain = 30;

    private readonly Scene _scene;
    private readonly Pattern _pattern;
    private readonly double[] _mhz;
    private readonly PlacementOdds _odds;
    private readonly List<Placement> _found;

    private PlacementSearch(Scene scene, Pattern pattern, List<Placement> found) =>
        (_scene, _pattern, _mhz, _odds, _found) = (scene, pattern, pattern.LinesMHz, new(scene, pattern), found);

    /// <summary>Every placement worth weighing.</summary>
    public static List<Placement> Run(Scene scene, Pattern[] patterns)
    {
        var found = new List<Placement>();
        PlacementSearch[] searches = [.. patterns.Select(pattern => new PlacementSearch(scene, pattern, found))];
        foreach (Seed seed in Seeds(scene))
        {
            Array.ForEach(searches, search => search.Try(seed));
        }

        return found;
    }

    private static IEnumerable<Seed> Seeds(Scene scene)
    {
        Peak[] peaks =
        [
            .. scene.Peaks.All.Where(peak => peak.Significance >= (scene.IsOwnRig ? Peak.Likely : Peak.Clear))
                .OrderByDescending(peak => peak.Significance).Take(MostSeeds).OrderBy(peak => peak.Position),
        ];
        for (int i = 0; i < peaks.Length; i++)
        {
            Peak tallest = peaks[i];
            if (tallest.Significance < Peak.Clear || !scene.Suits(tallest))
            {
                continue;
            }

            Stretch pass = scene.Sweep.PassAt(tallest.Position);
            double room = scene.Peaks.Certain.Where(peak => peak.Size > 2 * tallest.Size && pass.Holds(peak.Position))
                .Select(peak => Math.Abs(peak.Position - tallest.Position)).DefaultIfEmpty(double.MaxValue).Min();
            foreach (Peak second in Seconds(peaks, i, -1).Concat(Seconds(peaks, i, 1)))
            {
                if (pass.Holds(second.Position))
                {
                    yield return new Seed(tallest, second, pass, room);
                }
            }
        }
    }

    // The peaks on one side that could be second to the tallest, with at most one stray between that beats them.
    private static IEnumerable<Peak> Seconds(Peak[] peaks, int tallest, int step)
    {
        double most = 0, next = 0;
        for (int i = tallest + step; i >= 0 && i < peaks.Length && Math.Abs(i - tallest) <= FarthestSeed; i += step)
        {
            double size = peaks[i].Size;
            if (size > peaks[tallest].Size || (size == peaks[tallest].Size && step < 0))
            {
                yield break;
            }

            if (size > next)
            {
                yield return peaks[i];
                (most, next) = (Math.Max(most, size), Math.Min(most, size));
            }
        }
    }

    private void Try(Seed seed)
    {
        double distance = Math.Abs(seed.Second.Position - seed.Tallest.Position);
        double width = (seed.Tallest.ResonanceWidth + seed.Second.ResonanceWidth) / 2;
        double logOdds = -Math.Log(distance * Rate(seed.Tallest) * Rate(seed.Second));
        for (int a = 0; a < _mhz.Length; a++)
        {
            for (int b = Math.Max(0, a - FarthestSeed); b < _mhz.Length && b <= a + FarthestSeed; b++)
            {
                double apartMHz = Math.Abs(_mhz[b] - _mhz[a]), mhzPerSample = apartMHz / distance;
                if (a != b && seed.Room > _pattern.ClearanceMHz / mhzPerSample
                    && _scene.Scale.Allows(_pattern, mhzPerSample, width))
                {
                    double bend = Numbers.Hypot(
                        BendPerPass * distance / seed.Pass.Length, BendPerManifold * apartMHz / _pattern.SpanMHz);
                    Grow(seed, a, b, new AxisFit(Anchor(a, seed.Tallest), Anchor(b, seed.Second), bend), logOdds);
                }
            }
        }
    }

    private void Grow(Seed seed, int tallestLine, int secondLine, AxisFit axis, double logOdds)
    {
        var peaks = new Peak?[_mhz.Length];
        (peaks[tallestLine], peaks[secondLine]) = (seed.Tallest, seed.Second);
        int direction = Math.Sign((seed.Second.Position - seed.Tallest.Position) * (secondLine - tallestLine));
        while (true)
        {
            (int line, Peak? next, double gain) = BestNext(seed, peaks, axis, direction);
            if (gain < SureGain)
            {
                var placement = new Placement(_pattern, (Peak?[])peaks.Clone(), axis, tallestLine, secondLine);
                if (_odds.Weigh(placement, seed.Pass, logOdds))
                {
                    _found.Add(placement);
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
    private (int Line, Peak? Peak, double Gain) BestNext(Seed seed, Peak?[] peaks, in AxisFit axis, int direction)
    {
        (int Line, Peak? Peak, double Gain) best = (0, null, LeastGain);
        for (int line = 0; line < peaks.Length; line++)
        {
            if (peaks[line] is not null)
            {
                continue;
            }

            double expected = axis.SampleAt(_mhz[line]), variance = axis.VarianceAt(_mhz[line]);
            double gate = (GateSigmas * Math.Sqrt(variance)) + (_scene.Width / 2);
            for ((int i, int end) = _scene.Peaks.Between(expected - gate, expected + gate); i < end; i++)
            {
                Peak peak = _scene.Peaks.All[i];
                if (peak.Size <= seed.Second.Size && seed.Pass.Holds(peak.Position)
                    && KeepsOrder(peaks, line, peak, direction))
                {
                    double sigma = Math.Sqrt(variance + peak.PositionVariance);
                    double gain = Numbers.HeavyNormal(peak.Position - expected, sigma) / _scene.Clutter.Rate(i);
                    best = gain > best.Gain ? (line, peak, gain) : best;
                }
            }
        }

        return best;
    }

    private static bool KeepsOrder(Peak?[] peaks, int line, Peak peak, int direction)
    {
        for (int other = 0; other < peaks.Length; other++)
        {
            if (peaks[other] is { } placed && (peak.Position - placed.Position) * (line - other) * direction <= 0)
            {
                return false;
            }
        }

        return true;
    }

    private AxisFit.Anchor Anchor(int line, Peak peak) => new(_mhz[line], peak.Position, peak.PositionVariance);

    private double Rate(Peak peak) => _scene.Clutter.Rate(_scene.Peaks.IndexOf(peak));

    // Room is the distance to the nearest peak that is twice as tall, which no manifold has close by.
    private sealed record Seed(Peak Tallest, Peak Second, Stretch Pass, double Room);
}
