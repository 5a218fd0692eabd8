using System.CommandLine;

namespace LockPlugin.Cli.Commands;

/// <summary>Options that take a value, and are null when left out.</summary>
internal static class ValueOption
{
    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<T?> Number<T>(string name, string helpName, string description)
        where T : struct => new(name) { HelpName = helpName, Description = description };
}
