using LockPlugin.Atoms;

namespace LockPlugin.Identification;

/// <summary>A manifold placed on a trace.</summary>
/// <param name="Manifold">Which one.</param>
/// <param name="Direction">+1 where frequency rises with the sample index, else -1.</param>
/// <param name="MhzPerSample">The local scale, as a magnitude.</param>
/// <param name="WidthMHz">The lines' full width at half maximum.</param>
/// <param name="Margin">The natural log of its odds over the runner-up; negative for a runner-up.</param>
/// <param name="Lines">Only the lines that were seen, by rising frequency.</param>
public sealed record ManifoldMatch(
    Manifold Manifold,
    int Direction,
    double MhzPerSample,
    double WidthMHz,
    double Margin,
    IReadOnlyList<LineMatch> Lines);
