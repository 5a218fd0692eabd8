using LockPlugin.Atoms;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>What the peaks of one width say: the readings that are sure, and those that are only possible.</summary>
internal sealed class Interpretation
{
    private const double SureOverRivals = 3, SureOverNothing = 2.5;

    // A scan of a known scale comes from a rig whose cell is known, so that unknown lines are the less likely.
    private const double OwnRigOverNothing = 0;
    private const double PairOverRivals = 4.5, LeastPairSignificance = 5;
    private const double LeastCandidateProbability = 0.002;
    private const int MostReadings = 200;

    // Two lines are named only with a neighbour that raises their odds this much.
    private const double LeastLinkOdds = 20;

    public Interpretation(Scene scene, IReadOnlyList<Manifold> band)
    {
        Scene = scene;
        var placements = new List<Placement>();
        foreach (Manifold manifold in band)
        {
            new PlacementSearch(scene, manifold).AddTo(placements);
        }

        var chain = new Chain(scene, band);
        LogOdds = chain.Weigh(placements);
        List<Reading> readings = Group(placements);
        double overNothing = IsOwnRig ? OwnRigOverNothing : SureOverNothing;
        Reading[] ahead = [.. readings.Where(r => r.OverRivals >= SureOverRivals && r.OverNothing >= overNothing)];
        Sure = [.. ahead.Where(reading => IsSupported(reading, ahead, chain)).OrderBy(reading => reading.Best.Span.Start)];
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

    /// <summary>In sample order.</summary>
    public Reading[] Sure { get; }

    /// <summary>The likeliest first.</summary>
    public Reading[] Possible { get; }

    private bool IsOwnRig => Scene.Sweep.IsKnown && Scene.Scale.RoughMhzPerSample is not null;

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

    private bool IsSupported(Reading reading, Reading[] ahead, Chain chain)
    {
        Placement best = reading.Best;
        int lines = reading.Lines().Count();
        return best.Tallest.Significance >= Peak.Certain && !Scene.Scale.Contradicts(best.MhzPerSample)
            && (lines >= 3 || (lines == 2 && IsOwnRig && reading.OverRivals >= PairOverRivals && reading.Lines().All(line => line.Peak.Significance >= LeastPairSignificance)) || (lines == 2 && ahead.Any(
                other => chain.LinkOdds(best, other.Best) + chain.LinkOdds(other.Best, best) >= LeastLinkOdds)));
    }
}
