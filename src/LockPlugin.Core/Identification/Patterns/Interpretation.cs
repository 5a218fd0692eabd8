using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>What the peaks of one width say: the readings that are sure, and those that are only possible.</summary>
internal sealed class Interpretation
{
    private const double SureOverRivals = 3, SureOverNothing = 1.9;
    private const double LeastPairSignificance = 4, LeastPairWidths = 6;
    private const double LeastStrayOdds = 0.15;
    private const double LeastCandidateProbability = 0.002;
    private const int MostReadings = 200;

    // Two lines are named only with a neighbour that raises their odds this much.
    private const double LeastLinkOdds = 20;

    public Interpretation(Scene scene, Pattern[] patterns)
    {
        Scene = scene;
        var placements = new List<Placement>();
        foreach (Pattern pattern in patterns)
        {
            new PlacementSearch(scene, pattern).AddTo(placements);
        }

        var chain = new Chain(scene, patterns);
        LogOdds = chain.Weigh(placements);
        List<Reading> readings = Group(placements);
        Wells = readings.Find(reading => reading.Best.Pattern.IsWells && reading.Probability > 0.5);
        readings.RemoveAll(reading => reading.Best.Pattern.IsWells);
        Reading[] ahead = [.. readings.Where(r => r.OverRivals >= SureOverRivals && r.OverNothing >= SureOverNothing)];
        Peak[] unexplained =
        [
            .. scene.Peaks.Where(peak => peak.Significance >= Peak.Clear)
                .Except(readings.Where(r => r.OverNothing >= SureOverNothing).SelectMany(r => r.Best.Peaks).OfType<Peak>()),
        ];
        Sure = [.. ahead.Where(reading => StandsOut(reading, unexplained) && IsSupported(reading, ahead, chain)).OrderBy(reading => reading.Best.Span.Start)];
        Possible =
        [
            .. readings.Where(reading => reading.Probability >= LeastCandidateProbability
                    && !Sure.Any(sure => sure.Best.Span.Overlaps(reading.Best.Span)))
                .OrderByDescending(reading => reading.Probability),
        ];
    }

    public Scene Scene { get; }

    /// <summary>The log of the odds that these peaks hold any pattern.</summary>
    public double LogOdds { get; }

    /// <summary>If the peaks are more likely Doppler wells than not, that reading.</summary>
    public Reading? Wells { get; }

    /// <summary>In sample order.</summary>
    public Reading[] Sure { get; }

    /// <summary>The likeliest first.</summary>
    public Reading[] Possible { get; }

    private static List<Reading> Group(List<Placement> placements)
    {
        var readings = new List<Reading>();
        var taken = new HashSet<Placement>();
        foreach (Placement placement in placements.Where(p => p.Probability > LeastCandidateProbability / 10)
            .OrderByDescending(p => p.Probability))
        {
            if (readings.Count < MostReadings && !taken.Contains(placement))
            {
                var reading = new Reading(placement, placements);
                if (!reading.Agreeing.Any(other => other.Probability > placement.Probability))
                {
                    readings.Add(reading);
                }

                taken.UnionWith(reading.Agreeing);
            }
        }

        return readings;
    }

    // Among many unexplained peaks, some will form a pattern by chance.
    private static bool StandsOut(Reading reading, Peak[] unexplained) =>
        reading.OverNothing >= SureOverNothing
        + (1.5 * Math.Log(1 + unexplained.Count(peak => peak.Size > reading.Best.Tallest.Size / 2)));

    private bool IsSupported(Reading reading, Reading[] ahead, Chain chain)
    {
        Placement best = reading.Best;
        if (best.Tallest.Significance < Peak.Certain || best.StrayOdds < LeastStrayOdds
            || Scene.Scale.Contradicts(best.MhzPerSample))
        {
            return false;
        }

        Peak[] peaks = [.. reading.Lines.Select(line => line.Peak)];
        bool isLinked = ahead.Any(other => chain.LinkOdds(best, other.Best) + chain.LinkOdds(other.Best, best) >= LeastLinkOdds);
        return peaks.Length >= 2 && (isLinked || (peaks.Any(StandsAlone) && !MayBeFolded(peaks) && (peaks.Length >= 3 || IsClearPair(peaks))));
    }

    // An unbroken row of touching peaks can be fitted to almost anything.
    private bool StandsAlone(Peak peak) => Scene.Crowding(peak, 0.5) < 0.2;

    // A scan that turns round within a manifold shows a symmetrical row, which no manifold is by itself.
    private bool MayBeFolded(Peak[] peaks) => !Scene.Sweep.IsKnown && TurnFinder.IsSymmetrical(
        [.. peaks.Where(peak => peak.Significance >= Peak.Certain)], Scene.Found.Layer.Shape);

    private bool IsClearPair(Peak[] pair) =>
        Scene.IsOwnRig && pair.All(peak => peak.Significance >= LeastPairSignificance
            && Math.Abs(pair[1].Position - pair[0].Position) > LeastPairWidths * peak.Width);
}
