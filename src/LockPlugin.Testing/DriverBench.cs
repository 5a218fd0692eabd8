using LockPlugin.Devices;

namespace LockPlugin.Testing;

/// <summary>One instrument, real or fake, for one check of <see cref="DriverContract"/>.</summary>
/// <param name="laser">The settings that the devices are opened with.</param>
/// <param name="clock">The clock that they are opened with.</param>
/// <param name="open">Opens a new device on the same instrument at each call, as a restarted host would.</param>
public sealed class DriverBench(LaserSettings laser, IClock clock, Func<IDevice> open)
{
    /// <summary>
    /// Where to scan for a dispersive line to lock to. A quarter of the laser's scan span must fit on either side,
    /// and the line must lie within that. The default is the middle of the range.
    /// </summary>
    public double LineVolts { get; set; } = (laser.MinVolts + laser.MaxVolts) / 2;

    /// <summary>
    /// The commanded voltages. Without them, the range, slew and "changes nothing" rules go unchecked.
    /// </summary>
    public OutputLog? Outputs { get; set; }

    /// <summary>Disposed when the check ends: the fake instrument, for example.</summary>
    public IDisposable? Instrument { get; set; }

    /// <summary>False for a loop that runs in the host's process, and so cannot be adopted by the next one.</summary>
    public bool LockOutlivesDevice { get; set; } = true;

    internal LaserSettings Laser => laser;

    internal IClock Clock => clock;

    internal IDevice Open() => open();
}
