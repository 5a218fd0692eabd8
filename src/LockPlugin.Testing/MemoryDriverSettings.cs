using System.Globalization;
using LockPlugin.Devices;
using static System.FormattableString;

namespace LockPlugin.Testing;

/// <summary>A device's rig-file table, held in memory: <c>new MemoryDriverSettings { ["port"] = 60001 }</c>.</summary>
public sealed class MemoryDriverSettings : IDriverSettings
{
    private readonly Dictionary<string, object> _values = [];

    /// <summary>A setting: a string, an int, a double or a bool. Choices are strings, as in a rig file.</summary>
    public object this[string key]
    {
        get => _values[key];
        set => _values[key] = value;
    }

    /// <inheritdoc/>
    public bool Has(string key) => _values.ContainsKey(key);

    /// <inheritdoc/>
    public string GetText(string key, string? fallback = null) =>
        Find(key, fallback) as string ?? throw Wrong(key, "text");

    /// <summary>A file's full path; a relative one starts from the current folder. Required.</summary>
    public string GetPath(string key) => Path.GetFullPath(GetText(key));

    /// <inheritdoc/>
    public double GetNumber(string key, double min, double max, double? fallback = null)
    {
        object value = Find(key, fallback);
        double number = value is int or double ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;
        return number >= min && number <= max ? number : throw Wrong(key, Invariant($"a number from {min} to {max}"));
    }

    /// <inheritdoc/>
    public int GetInteger(string key, int min, int max, int? fallback = null) =>
        Find(key, fallback) is int number && number >= min && number <= max
            ? number
            : throw Wrong(key, Invariant($"a whole number from {min} to {max}"));

    /// <inheritdoc/>
    public bool GetFlag(string key, bool fallback) => Find(key, fallback) as bool? ?? throw Wrong(key, "true or false");

    /// <inheritdoc/>
    public T GetChoice<T>(string key, T fallback)
        where T : struct, Enum => WireNames.Parse<T>(key, GetText(key, WireNames.Of(fallback)));

    private static SettingsException Wrong(string key, string allowed) => new(key, $"{key} must be {allowed}.");

    private object Find(string key, object? fallback) =>
        _values.TryGetValue(key, out object? value)
            ? value
            : fallback ?? throw new SettingsException(key, $"{key} is required.");
}
