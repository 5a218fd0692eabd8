using System.Globalization;
using System.Text;

namespace LockPlugin.RigFiles;

/// <summary>Spells values for a rig file.</summary>
internal static class TomlText
{
    /// <summary>A TOML string that reads back as exactly this text.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            quoted.Append(c switch
            {
                '"' or '\\' => $"\\{c}",
                _ when char.IsControl(c) => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
                _ => c.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>A TOML number that reads back as exactly this value.</summary>
    public static string Number(double value) => value switch
    {
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => value.ToString("R", CultureInfo.InvariantCulture),
    };

    /// <summary>A key, in quotes if it needs them.</summary>
    public static string Key(string key) => key.Length > 0 && key.All(IsBare) ? key : Quote(key);

    /// <summary>Whether a key may hold the character without quotes.</summary>
    public static bool IsBare(char c) =>
        c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_' or '-';
}
