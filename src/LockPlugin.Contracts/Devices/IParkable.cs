namespace LockPlugin.Devices;

/// <summary>A device that can hold the actuator at a voltage, which lets a search wait out piezo ringing.</summary>
public interface IParkable
{
    /// <summary>Moves the actuator there, within the slew limit, with the loop open.</summary>
    void Park(double volts, CancellationToken cancellationToken);
}
