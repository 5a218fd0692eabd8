namespace LockPlugin;

/// <summary>How a call ended. <see cref="LockResult.Locked"/> says whether that means locked.</summary>
public enum LockOutcome
{
    /// <summary>The evidence does not decide. Not locked.</summary>
    Unproven,

    /// <summary>Locked: the running lock was proved, with no scan.</summary>
    Held,

    /// <summary>Locked: a lock left by an earlier process was proved, with no scan.</summary>
    Adopted,

    /// <summary>Locked: the line was found, locked and proved.</summary>
    Acquired,

    /// <summary>Locked: the servo was near a rail, so the line was locked again from its middle.</summary>
    Recentered,

    /// <summary>The loop is open, or holds something other than the target.</summary>
    Lost,

    /// <summary>The actuator is on a rail.</summary>
    Railed,

    /// <summary>The search ended without the target.</summary>
    NotFound,

    /// <summary>Lines were seen, but nothing proves which they are.</summary>
    Ambiguous,

    /// <summary>The target lies beyond a voltage limit, which the message names.</summary>
    OutOfRange,

    /// <summary>No scan showed any line.</summary>
    NoSignal,

    /// <summary>The line was found, but the loop would not hold it.</summary>
    LockFailed,

    /// <summary>The step is suspended.</summary>
    Suspended,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>The deadline passed.</summary>
    TimedOut,
}
