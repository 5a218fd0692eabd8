namespace LockPlugin;

/// <summary>The MEF part that a host imports.</summary>
public interface IRigLoader
{
    /// <summary>Opens a rig file without disturbing any running lock. The caller disposes the rig.</summary>
    /// <exception cref="SettingsException">The file is missing or wrong.</exception>
    /// <exception cref="DeviceException">A device cannot be opened, or another process has a laser.</exception>
    IRig Open(string rigFilePath);
}
