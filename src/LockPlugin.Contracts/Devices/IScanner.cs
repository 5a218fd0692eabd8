namespace LockPlugin.Devices;

/// <summary>Sweeps the actuator and records the spectrum.</summary>
public interface IScanner
{
    /// <summary>
    /// Records one rising ramp with the loop open: evenly spaced samples from centre - span/2 to centre + span/2.
    /// </summary>
    ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken);
}
