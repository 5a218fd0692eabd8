namespace LockPlugin.Devices;

/// <summary>A servo's signals at one moment.</summary>
/// <param name="ErrorVolts">The error signal as a scan would show it; the set point is not subtracted.</param>
/// <param name="ActuatorVolts">The offset plus the servo's correction, on the scans' voltage axis.</param>
/// <param name="MonitorVolts">The absorption channel, if there is one.</param>
/// <param name="LoopOpen">True if the servo knows that one of its loops is open. False proves nothing.</param>
public readonly record struct ServoReading(
    double ErrorVolts, double ActuatorVolts, double? MonitorVolts = null, bool LoopOpen = false);
