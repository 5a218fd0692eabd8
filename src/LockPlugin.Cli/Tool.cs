using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;

namespace LockPlugin.Cli;

/// <summary>The command tree, and the one place where failures become messages and exit codes.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Finds, identifies and locks to atomic lines, and proves the lock.");
        var bench = new Command("bench", "Measure the methods on simulated lasers.");
        root.Add(bench);
        foreach (Type type in typeof(Tool).Assembly.GetTypes())
        {
            if (type.GetMethod("Create", BindingFlags.Static | BindingFlags.Public, [typeof(Terminal)]) is { } create)
            {
                (type.Name.EndsWith("Bench", StringComparison.Ordinal) ? bench : root).Add((Command)create.Invoke(null, [terminal])!);
            }
        }

        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string errors = string.Join(" ", parsed.Errors.Select(error => error.Message));
            return Fail($"{errors} See --help.", ExitCode.BadInput);
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (DeviceException error)
        {
            return Fail(error.Message, ExitCode.DeviceFault);
        }
        catch (Exception error)
            when (error is SettingsException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return Fail(error.Message, ExitCode.BadInput);
        }
        catch (OperationCanceledException)
        {
            return Fail("Cancelled.", ExitCode.Negative);
        }

        int Fail(string message, int exitCode)
        {
            terminal.Error.WriteLine($"lockplugin: {message}");
            if (args.Contains("--json"))
            {
                terminal.WriteJson(new JsonObject { ["error"] = message });
            }

            return exitCode;
        }
    }
}
