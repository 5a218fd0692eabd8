namespace LockPlugin;

/// <summary>A rig file, setting or line name is wrong. The message gives the value and what is allowed.</summary>
public sealed class SettingsException : Exception
{
    /// <summary>Reports a fault that belongs to no single setting.</summary>
    public SettingsException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>Reports a bad setting, so that a rig-file reader can add its line number.</summary>
    public SettingsException(string key, string message)
        : base(message) => Key = key;

    /// <summary>The setting's rig-file key, such as <c>max_volts</c>.</summary>
    public string? Key { get; }
}
