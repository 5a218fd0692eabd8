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

    // Between neighbours, the tuning rate differs by about this share, and their distance from its prediction by this.
    private const double LogScaleSigma = 0.13, LogDistanceSigma = 0.06;

    // The chance that a manifold between two others goes unseen, and that a known pass holds a mode hop.
    private const double Skipped = 0.3, ModeHop = 0.05;

    // A turnaround shows the same manifold again. Another, out of place, needs a jump or a turn that hides its mirror.
    private const double Flyback = 0.4, UnseenTurn = 0.1;

    // How common a given manifold is, beside unknown lines, at a place where nothing predicts it.
    private const double ByChance = 0.04;

    /// <summary>Sets each placement's probability, and returns the log odds that there is any pattern at all.</summary>
    public double Weigh(List<Placement> placements)
    {
        Prune(placements);
        int count = placements.Count;
        var forward = new double[count];
        var backward = new double[count];
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            for (int before = 0; before < i; before++)
            {
                forward[i] = Extend(forward[i], forward[before], placements[before], placements[i]);
            }

            forward[i] += placements[i].LogOdds;
            total = Numbers.LogSum(total, forward[i]);
        }

        for (int i = count - 1; i >= 0; i--)
        {
            for (int after = i + 1; after < count; after++)
            {
                backward[i] = Extend(
                    backward[i], backward[after] + placements[after].LogOdds, placements[i], placements[after]);
            }

            placements[i].Probability = Math.Exp(forward[i] + backward[i] - total);
        }

        return total;
    }

    /// <summary>The odds of the second placement as the first one's neighbour, against its being there by itself.</summary>
    public double LinkOdds(Placement first, Placement second)
    {
        double fromMHz = first.FrequencyMHz(first.TallestLine), toMHz = second.FrequencyMHz(second.TallestLine);
        double distance = second.Tallest.Position - first.Tallest.Position;
        double expected = first.Direction * (toMHz - fromMHz) * 2 / (first.MhzPerSample + second.MhzPerSample);
        if (first.Direction != second.Direction || first.Manifold == second.Manifold || !(distance > 0)
            || expected < distance / 2 || expected > distance * 2 || !InOnePass(first, second)
            || first.Pattern.IsWells || second.Pattern.IsWells)
        {
            return 0;
        }

        double error = Numbers.Hypot(ScaleError(first), ScaleError(second));
        double byScale = Numbers.HeavyNormal(
            Math.Log(second.MhzPerSample / first.MhzPerSample), Numbers.Hypot(LogScaleSigma, error));
        double byDistance = Numbers.HeavyNormal(Math.Log(distance / expected), Numbers.Hypot(LogDistanceSigma, error / 2));
        int skipped = patterns.Count(other => other != first.Pattern && other != second.Pattern && !other.IsWells
            && (other.LinesMHz[0] - fromMHz) * (other.LinesMHz[0] - toMHz) < 0);

        // The two share one scale, so the prior of the scale must count once, not twice.
        double alone = Math.Sqrt(scene.Scale.Density(first) * scene.Scale.Density(second));
        return Math.Pow(Skipped, skipped) * byDistance / (distance * ByChance * Scene.UnknownRate(second.Width))
            * byScale / Math.Max(alone, 0.05);
    }

    private static void Prune(List<Placement> placements)
    {
        Dictionary<Peaks.Peak, double> best = placements.GroupBy(placement => placement.Tallest)
            .ToDictionary(group => group.Key, group => group.Max(placement => placement.LogOdds));
        Placement[] kept =
        [
            .. placements.Select(placement => (placement, Behind: best[placement.Tallest] - placement.LogOdds))
                .Where(entry => entry.Behind < HopelessLogOdds).OrderBy(entry => entry.Behind - entry.placement.LogOdds / 4)
                .Take(MostPlacements).Select(entry => entry.placement).OrderBy(placement => placement.Span.Start),
        ];
        placements.Clear();
        placements.AddRange(kept);
    }

    private double Extend(double sum, double logOdds, Placement first, Placement second)
    {
        if (first.Span.End >= second.Span.Start || logOdds < sum - 40)
        {
            return sum;
        }

        double unlinked = scene.Sweep.IsKnown && InOnePass(first, second) ? ModeHop
            : first.Manifold == second.Manifold ? 1
            : first.Direction == second.Direction ? Flyback
            : UnseenTurn;

        // A high prevalence stands for trust that there is some manifold, which the first has used up.
        return Numbers.LogSum(sum, logOdds + Math.Log((unlinked + LinkOdds(first, second)) / Math.Max(1, scene.Prevalence)));
    }

    private bool InOnePass(Placement first, Placement second) =>
        scene.Sweep.PassAt(first.Span.Start).Holds(second.Span.End);

    private static double ScaleError(Placement placement) =>
        Math.Sqrt(2 * Scene.PositionVariance(placement.Tallest)) / placement.Span.Length;
}
