namespace LockPlugin.Locking;

/// <summary>What a proof or an attempt to lock concluded.</summary>
/// <param name="Outcome"><see cref="LockOutcome.Held"/> if the lock is proved; otherwise why it is not.</param>
/// <param name="Reason">A sentence for a person, if it is not proved.</param>
internal sealed record Verdict(LockOutcome Outcome, string Reason)
{
    public bool Locked => Outcome == LockOutcome.Held;

    /// <summary>
    /// Whether a passing disturbance could have caused this failure, so that another try makes sense.
    /// </summary>
    public bool MayPass { get; init; }

    /// <summary>The lock as it now is, if it is proved.</summary>
    public LockMemory? Memory { get; init; }

    public IReadOnlyList<Evidence> Evidence { get; init; } = [];

    public double? ActuatorVolts { get; init; }

    public double? SetpointVolts { get; init; }
}
