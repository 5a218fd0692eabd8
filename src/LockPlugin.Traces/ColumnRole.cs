namespace LockPlugin.Traces;

/// <summary>What a column looks like.</summary>
public enum ColumnRole
{
    /// <summary>Anything that could be a spectrum.</summary>
    Signal,

    /// <summary>It only rises or only falls: time, an index, a frequency, or one clean sweep.</summary>
    Axis,

    /// <summary>Straight slopes: a recorded triangle or sawtooth.</summary>
    Ramp,

    /// <summary>A constant, or two levels such as a trigger.</summary>
    Level,
}
