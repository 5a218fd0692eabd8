using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>
/// Weighs every way of reading a record as a sequence of placements that do not overlap, by the forward-backward
/// method. Neighbours at the distance and scale that the line table predicts support each other.
/// </summary>
internal sealed class Chain(Scene scene, Pattern[] patterns)
{
    private const int MostPlacements = 400;

    // A placement this far behind one on the same peak cannot be rescued by its neighbours.
    private const double HopelessLogOdds = 12;

    // Between neighbours, the tuning rate differs by about the first share, and their distance by the second.
    private const double LogScaleSigma = 0.13, LogDistanceSigma = 0.06;

    // The chance that a manifold between two others goes unseen.
    private const double Skipped = 0.3;

    // How common a given manifold is, beside unknown lines, at a place where nothing predicts it.
    private const double ByChance = 0.04;

    // An unlikely scale is not excused by a neighbour that shares it, below this density.
    private const double LeastScaleDensity = 0.05;

    // A turnaround shows the same manifold again, reversed. Anything else that is out of place needs one of these.
    private const double ModeHop = 0.05, Flyback = 0.4, UnseenTurn = 0.1;

    /// <summary>The placements that matter, each with its probability set.</summary>
    public Placement[] Weigh(List<Placement> found)
    {
        Placement[] placements = Prune(found);
        var forward = new double[placements.Length];
        var backward = new double[placements.Length];
        double total = 0;
        for (int i = 0; i < placements.Length; i++)
        {
            for (int before = 0; before < i; before++)
            {
                forward[i] = Extend(forward[i], forward[before], placements[before], placements[i]);
            }

            forward[i] += placements[i].LogOdds;
            total = Numbers.LogSum(total, forward[i]);
        }

        for (int i = placements.Length - 1; i >= 0; i--)
        {
            for (int after = i + 1; after < placements.Length; after++)
            {
                backward[i] = Extend(
                    backward[i], backward[after] + placements[after].LogOdds, placements[i], placements[after]);
            }

            placements[i].Probability = Math.Exp(forward[i] + backward[i] - total);
        }

        return placements;
    }

    /// <summary>The odds that the second placement is there as the first one's neighbour, and not by itself.</summary>
    public double LinkOdds(Placement first, Placement second)
    {
        double fromMHz = first.TallestMHz, toMHz = second.TallestMHz;
        double distance = second.Tallest.Position - first.Tallest.Position;
        double expected = first.Direction * (toMHz - fromMHz) * 2 / (first.MhzPerSample + second.MhzPerSample);
        if (first.Direction != second.Direction || first.Pattern == second.Pattern || !(distance > 0)
            || expected < distance / 2 || expected > distance * 2 || first.Pattern.IsWells || second.Pattern.IsWells
            || TurnsBetween(first, second) > 0)
        {
            return 0;
        }

        double error = Numbers.Hypot(first.ScaleError, second.ScaleError);
        double byScale = Numbers.HeavyNormal(
            Math.Log(second.MhzPerSample / first.MhzPerSample), Numbers.Hypot(LogScaleSigma, error));
        double byDistance = Numbers.HeavyNormal(
            Math.Log(distance / expected), Numbers.Hypot(LogDistanceSigma, error / 2));

        // The two share one scale, so the prior of the scale must count once, not twice.
        double scaleAlone = Math.Sqrt(scene.Scale.Density(first) * scene.Scale.Density(second));
        return Math.Pow(Skipped, CountBetween(first, second)) * byScale / Math.Max(scaleAlone, LeastScaleDensity)
            * Math.Sqrt(Clutter.Sparseness(first) * Clutter.Sparseness(second))
            * byDistance / (distance * ByChance * Clutter.UnknownRate(second.Width));
    }

    // Close rivals are kept before likelier placements elsewhere, since dropping a rival would inflate a margin.
    private static Placement[] Prune(List<Placement> found) =>
    [
        .. (from rivals in found.GroupBy(placement => placement.Tallest)
            let best = rivals.Max(placement => placement.LogOdds)
            from placement in rivals
            where best - placement.LogOdds < HopelessLogOdds
            orderby best - placement.LogOdds - (best / 4)
            select placement).Take(MostPlacements).OrderBy(placement => placement.Span.Start),
    ];

    private double Extend(double sum, double logOdds, Placement first, Placement second)
    {
        if (first.Span.End >= second.Span.Start)
        {
            return sum;
        }

        // A high prevalence stands for trust that there is some manifold, which the first has used up.
        double odds = (Unlinked(first, second) + LinkOdds(first, second)) / Math.Max(1, scene.Prevalence);
        return Numbers.LogSum(sum, logOdds + Math.Log(odds));
    }

    private double Unlinked(Placement first, Placement second)
    {
        int turns = TurnsBetween(first, second);
        return turns == 0 && scene.Sweep.IsKnown ? ModeHop
            : first.Direction != second.Direction ? (first.Pattern == second.Pattern ? 1 : UnseenTurn)
            : turns == 1 ? UnseenTurn
            : Flyback;
    }

    private int TurnsBetween(Placement first, Placement second) =>
        scene.Sweep.TurnsBefore(second.Span.End) - scene.Sweep.TurnsBefore(first.Span.Start);

    private int CountBetween(Placement first, Placement second) => patterns.Count(
        other => other != first.Pattern && other != second.Pattern && !other.IsWells
            && (other.LinesMHz[0] - first.TallestMHz) * (other.LinesMHz[0] - second.TallestMHz) < 0);
}
