namespace LockPlugin.Devices;

/// <summary>
/// A device's table in the rig file. A bad value throws <see cref="SettingsException"/>. A key that the driver never
/// asks for is reported as unknown, so ask for every key in <see cref="IDriver.Open"/>.
/// </summary>
public interface IDriverSettings
{
    /// <summary>Whether the key is present.</summary>
    bool Has(string key);

    /// <summary>Text. With no fallback the key is required.</summary>
    string GetText(string key, string? fallback = null);

    /// <summary>A file's full path; a relative one starts from the rig file's folder. Required.</summary>
    string GetPath(string key);

    /// <summary>A number from min to max, ends included. With no fallback the key is required.</summary>
    double GetNumber(string key, double min, double max, double? fallback = null);

    /// <summary>A whole number from min to max, ends included. With no fallback the key is required.</summary>
    int GetInteger(string key, int min, int max, int? fallback = null);

    /// <summary>True or false.</summary>
    bool GetFlag(string key, bool fallback);

    /// <summary>An enum value, spelled as in <see cref="WireNames"/>.</summary>
    T GetChoice<T>(string key, T fallback)
        where T : struct, Enum;
}
