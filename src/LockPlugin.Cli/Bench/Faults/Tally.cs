namespace LockPlugin.Cli.Bench.Faults;

/// <summary>The score of one <see cref="Night"/>.</summary>
internal sealed class Tally
{
    public long Shots { get; set; }

    /// <summary>Answers of "locked" while the loop did not hold the target.</summary>
    public long FalseLocks { get; set; }

    public long LimitViolations { get; set; }

    /// <summary>Calls that scanned although the loop held the target, other than to re-centre.</summary>
    public long RelocksWhileHeld { get; set; }

    /// <summary>Those of them for which no change of power, offset or shape had just given a reason.</summary>
    public long NeedlessRelocks { get; set; }

    /// <summary>Shots with no fault that did not get a lock.</summary>
    public long Stalls { get; set; }

    public long Faults { get; set; }

    /// <summary>Faults that were met as their <see cref="Expectation"/> says.</summary>
    public long Handled { get; set; }

    public long Recoverable { get; set; }

    /// <summary>Recoverable faults after which the same call ended locked.</summary>
    public long Recovered { get; set; }

    /// <summary>The scans of the calls that met a fault.</summary>
    public long FaultScans { get; set; }
}
