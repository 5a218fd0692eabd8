namespace LockPlugin.Devices;

/// <summary>A kind of instrument. Export it as a MEF part, and rig files can choose it by name.</summary>
public interface IDriver
{
    /// <summary>The value of <c>driver</c> in a rig file, in lower case.</summary>
    string Name { get; }

    /// <summary>
    /// Reads every setting and returns the device, without touching hardware: a device connects at its first
    /// command. That lets a whole rig file be checked first, and a device come back after a fault.
    /// </summary>
    /// <exception cref="SettingsException">A setting is wrong.</exception>
    IDevice Open(DriverContext context);
}
