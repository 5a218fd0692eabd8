namespace LockPlugin.Simulation;

/// <summary>Where the target lies in a simulated laser's range.</summary>
public enum LinePlacement
{
    /// <summary>Anywhere that keeps it and its manifold's three strongest lines in range.</summary>
    Anywhere,

    /// <summary>505 MHz below the top of the range, and frequency rising with voltage unless that is fixed.</summary>
    Paper,

    /// <summary>Out of reach above the range. For 87Rb D2 F=2, no line at all is in range.</summary>
    AboveRange,

    /// <summary>Out of reach below the range. For 87Rb D2 F=2, only its 85Rb look-alikes are in range.</summary>
    BelowRange,
}
