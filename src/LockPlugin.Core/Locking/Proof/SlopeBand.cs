namespace LockPlugin.Locking;

/// <summary>
/// The slopes that pass, as multiples of a reference. Each edge lies halfway, as a factor, between the expected slope
/// and that of a line which must be ruled out.
/// </summary>
internal readonly record struct SlopeBand(double Low, double Expected, double High)
{
    // 85Rb's cycling line is only about a quarter steeper than 87Rb's, and no scan of the target shows it.
    private const double SuddenFactor = 1.12;

    /// <summary>
    /// The band for a running lock. Light is easily lost but rarely gained, so a fall is forgiven as far as the known
    /// neighbours allow, unless something else says that the laser has jumped.
    /// </summary>
    public static SlopeBand For(LockMemory memory, bool jumped) => new(
        Math.Max(memory.MinSlopeRatio, jumped ? memory.RecentSlopeRatio / SuddenFactor : 0),
        memory.RecentSlopeRatio,
        Math.Min(memory.MaxSlopeRatio, memory.RecentSlopeRatio * SuddenFactor));

    /// <summary>Whether an inverse slope is inside, and further than the margin from both lines to rule out.</summary>
    public bool SurelyHolds(double inverse, double margin) =>
        inverse >= 1 / High && inverse <= 1 / Low
        && inverse - margin > Expected / (High * High) && inverse + margin < Expected / (Low * Low);

    public bool SurelyExcludes(double inverse, double margin) =>
        inverse + margin < 1 / High || inverse - margin > 1 / Low;
}
