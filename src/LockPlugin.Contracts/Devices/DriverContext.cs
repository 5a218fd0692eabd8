namespace LockPlugin.Devices;

/// <summary>What a driver is given to open a device for one laser.</summary>
/// <param name="Laser">The laser's validated settings, with its voltage and slew limits.</param>
/// <param name="Settings">The device's own table of the rig file.</param>
/// <param name="Clock">For every wait and timeout.</param>
/// <param name="Trace">Takes one line per exchange with the instrument, for debug logs and transcripts.</param>
/// <param name="ServoOnly">
/// Whether another device scans and holds the offset, so this one only adds its correction.
/// </param>
public sealed record DriverContext(
    LaserSettings Laser, IDriverSettings Settings, IClock Clock, Action<string> Trace, bool ServoOnly = false);
