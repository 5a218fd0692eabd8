namespace LockPlugin.Devices;

/// <summary>The samples of one ramp. The caller keeps the arrays, so a device must not reuse them.</summary>
/// <param name="ErrorVolts">The error channel.</param>
/// <param name="MonitorVolts">An absorption channel of the same length, if there is one.</param>
public sealed record ScanData(double[] ErrorVolts, double[]? MonitorVolts = null);
