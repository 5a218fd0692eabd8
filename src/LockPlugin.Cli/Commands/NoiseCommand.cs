using System.CommandLine;
using System.Text.Json.Nodes;
using LockPlugin.Cli.Commands.Noise;
using LockPlugin.Cli.Plots;

namespace LockPlugin.Cli.Commands;

/// <summary><c>lockplugin noise</c>: frequency noise from an error signal, or the width of a beat note.</summary>
internal static class NoiseCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new NoiseSource();
        (Option<string?> plot, Option<bool> json) = (CommonOptions.Plot(), CommonOptions.Json());
        var command = new Command("noise", "Measure frequency noise and linewidth.") { source.File };
        Array.ForEach([.. source.Options, plot, json], command.Add);
        command.SetAction(parsed =>
        {
            OutputFile.CheckPlot(parsed.GetValue(plot), source.Paths(parsed));
            INoiseReport report = source.Measure(parsed, terminal.Cancellation);
            if (parsed.GetValue(plot) is { } path && report.Panel() is { } panel)
            {
                Figure.Save(path, panel);
            }

            if (parsed.GetValue(json))
            {
                JsonObject figures = report.Figures();
                figures.Insert(0, "measured", report.Measured);
                figures.Insert(1, "summary", new JsonArray([.. report.Summary().Select(line => (JsonNode)line)]));
                terminal.WriteJson(figures);
            }
            else
            {
                report.Summary().ToList().ForEach(terminal.Out.WriteLine);
            }

            return report.Measured ? ExitCode.Done : ExitCode.Negative;
        });
        return command;
    }
}
