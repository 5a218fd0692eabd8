namespace LockPlugin.Daqmx;

/// <summary>What paces a ramp.</summary>
internal enum Timing
{
    /// <summary>The card's output clock if it has one, else the computer.</summary>
    Auto,
    Hardware,
    Stepped,
}
