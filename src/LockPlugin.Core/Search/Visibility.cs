using LockPlugin.Atoms;

namespace LockPlugin.Search;

/// <summary>What a scan is likely to show. Soft priors: they steer the search, and never name a line.</summary>
internal static class Visibility
{
    /// <summary>The chance that a line stands out, given that its manifold shows at all.</summary>
    public static double Of(SpectralLine line, SignalKind signal)
    {
        bool cycles = line.Manifold.Lines.Any(other => other.InvolvesCycling);
        return (signal, line.InvolvesCycling, line.IsCrossover) switch
        {
            (not SignalKind.Fm, true, false) => 0.97,
            (not SignalKind.Fm, true, true) => 0.7,
            (not SignalKind.Fm, false, _) when cycles => 0.25,
            (SignalKind.Fm, true, true) => 0.95,
            _ => 0.6,
        };
    }

    /// <summary>
    /// The chance that a manifold shows at all. A cell may hold one isotope, and ringing can spoil a scan.
    /// </summary>
    public static double Of(Manifold manifold, SpectralLine target) =>
        manifold == target.Manifold ? 0.97 : manifold.Lines.Any(line => line.InvolvesCycling) ? 0.85 : 0.5;

    /// <summary>
    /// Whether a line towers over the rest of its manifold, as a cycling line does in MTS and polarization.
    /// </summary>
    public static bool Dominates(SpectralLine line, SignalKind signal) =>
        signal != SignalKind.Fm && line.InvolvesCycling && !line.IsCrossover;

    /// <summary>The line most likely to be seen.</summary>
    public static SpectralLine Landmark(Manifold manifold, SignalKind signal) =>
        manifold.Lines.OrderBy(line => Of(line, signal)).Last();

    /// <summary>
    /// The stretch, relative to the target, that holds it and the likeliest two lines that fit in a scan.
    /// </summary>
    public static (double LowMHz, double HighMHz) Pattern(SpectralLine target, SignalKind signal, double mostMHz)
    {
        (double low, double high) = (0, 0);
        int lines = 1;
        foreach (SpectralLine line in target.Manifold.Lines.Where(line => line != target)
            .OrderByDescending(line => Of(line, signal)).ThenBy(
                line => Math.Abs(line.FrequencyMHz - target.FrequencyMHz)))
        {
            double offset = line.FrequencyMHz - target.FrequencyMHz;
            if (lines < 3 && Math.Max(high, offset) - Math.Min(low, offset) <= mostMHz)
            {
                (low, high) = (Math.Min(low, offset), Math.Max(high, offset));
                lines++;
            }
        }

        return (low, high);
    }
}
