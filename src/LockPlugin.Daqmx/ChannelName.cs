using System.Text.RegularExpressions;
using LockPlugin.Devices;

namespace LockPlugin.Daqmx;

/// <summary>
/// Names of single channels. A list or a range, such as <c>Dev1/ao0:3</c>, would drive other outputs too.
/// </summary>
internal static class ChannelName
{
    public static string Input(IDriverSettings table, string key, string? fallback = null) =>
        Read(table, key, fallback, @"ai\d+|_\w+", "Dev1/ai0");

    public static string Output(IDriverSettings table, string key) => Read(table, key, null, @"ao\d+", "Dev1/ao0");

    public static string Line(IDriverSettings table, string key) =>
        Read(table, key, null, @"port\d+/line\d+", "Dev1/port0/line0");

    public static string CardOf(string channel) => channel.Split('/')[0];

    /// <summary>Whether the card measures this one inside itself.</summary>
    public static bool IsInternal(string channel) => channel.Contains("/_");

    /// <summary>Refuses one channel in two roles, such as the piezo's output as the set point's.</summary>
    public static void RequireDifferent(string key, string? channel, params string?[] others)
    {
        if (channel is not null && others.Contains(channel, StringComparer.OrdinalIgnoreCase))
        {
            throw new SettingsException(key, $"{key} is {channel}, which already has another use.");
        }
    }

    private static string Read(IDriverSettings table, string key, string? fallback, string pattern, string example)
    {
        string name = table.GetText(key, fallback);
        return Regex.IsMatch(name, $@"^[\w-]+/({pattern})$", RegexOptions.ECMAScript | RegexOptions.IgnoreCase)
            && name == name.Trim()
                ? name
                : throw new SettingsException(key, $"{key} must name one channel, such as \"{example}\".");
    }
}
