using System.Text;

namespace LockPlugin;

/// <summary>
/// How enum values are spelled in rig files, JSON and Python: <c>OutOfRange</c> is <c>out-of-range</c>.
/// </summary>
public static class WireNames
{
    /// <summary>The spelling of a value.</summary>
    public static string Of(Enum value)
    {
        var name = new StringBuilder();
        foreach (char letter in value.ToString())
        {
            if (char.IsUpper(letter) && name.Length > 0)
            {
                name.Append('-');
            }

            name.Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    /// <summary>The spellings of every value.</summary>
    public static string[] All<T>()
        where T : struct, Enum => [.. Values<T>().Select(value => Of(value))];

    /// <summary>The value with that spelling, in any case.</summary>
    /// <param name="setting">The setting's name, for the error.</param>
    /// <param name="text">What the user wrote.</param>
    /// <exception cref="SettingsException">No value is spelled so; the message lists those that are.</exception>
    public static T Parse<T>(string setting, string text)
        where T : struct, Enum
    {
        int index = Array.FindIndex(All<T>(), name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? Values<T>()[index]
            : throw new SettingsException(setting, $"{setting} is \"{text}\"; allowed: {string.Join(", ", All<T>())}.");
    }

    private static T[] Values<T>()
        where T : struct, Enum =>
#if NET
        Enum.GetValues<T>();
#else
        (T[])Enum.GetValues(typeof(T));
#endif
}
