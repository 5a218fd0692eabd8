namespace LockPlugin;

/// <summary>One test of a lock: a measured value and the band, ends included, that it had to lie in.</summary>
/// <param name="Kind">What was tested, which also gives the unit.</param>
/// <param name="Value">What was measured.</param>
/// <param name="Low">The lowest value that passes.</param>
/// <param name="High">The highest value that passes.</param>
public sealed record Evidence(EvidenceKind Kind, double Value, double Low, double High)
{
    /// <summary>Whether the value lies in the band.</summary>
    public bool Passed => Value >= Low && Value <= High;
}
