using System.CommandLine;
using System.Text.Json.Nodes;
using LockPlugin.Cli.Commands.Noise;
using LockPlugin.Cli.Plots;

namespace LockPlugin.Cli.Commands;

/// <summary><c>lockplugin noise</c>: frequency noise from an error signal, or the width of a beat note.</summary>
internal static class NoiseCommand
{
    private const double UsualRateHz = 100_000;
    private const int UsualSamples = 1 << 16;
    private const int MaxSamples = 1 << 24;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "A locked laser's error signal against time.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string?> beat = Named<string?>("--beat", "FILE", "Fit a beat note: an analyser's spectrum, or a time record.");
        Option<string?> rig = Named<string?>("--rig", "RIG.toml", "Record the error signal of this rig's running lock.");
        Option<string?> laser = Named<string?>("--laser", "NAME", "Which of its lasers.");
        var simulate = new Option<bool>("--simulate") { Description = "Lock a simulated laser, and record that." };
        Option<string?> column = Named<string?>("--column", "C", "The file's column: a header, or a number from 1.");
        Option<double?> slope = Named<double?>("--volts-per-mhz", "X", "The error signal's slope on the line.");
        Option<double?> rate = Named<double?>("--sample-rate", "HZ", $"Default: the file's own; for a rig, {UsualRateHz}.");
        Option<int?> samples = Named<int?>("--samples", "N", $"How many to record. Default: {UsualSamples}.");
        (Option<int> seed, Option<string?> plot, Option<bool> json) =
            (CommonOptions.Seed(), CommonOptions.Plot(), CommonOptions.Json());
        var command = new Command("noise", "Measure frequency noise and linewidth.")
        {
            file, beat, rig, laser, simulate, column, slope, rate, samples, seed, plot, json,
        };
        command.SetAction(parsed =>
        {
            void Allow(string source, params Option[] allowed)
            {
                IEnumerable<Option> others = command.Options.Except([.. allowed, rate, plot, json]);
                if (others.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
                {
                    throw new SettingsException($"{stray.Name} does not go with {source}.");
                }
            }

            double? rateHz = InRange(rate.Name, parsed.GetValue(rate), 1, 1e12);
            INoiseReport Record(Func<Rig> open)
            {
                int count = (int)(InRange(samples.Name, parsed.GetValue(samples), LockPlugin.Noise.Periodogram.MinSamples, MaxSamples) ?? UsualSamples);
                using Rig opened = open();
                return RigRecording.Take(opened, rateHz ?? UsualRateHz, count, terminal.Cancellation);
            }

            OutputFile.CheckPlot(parsed.GetValue(plot), parsed.GetValue(file), parsed.GetValue(beat), parsed.GetValue(rig));
            INoiseReport report;
            switch (parsed.GetValue(file), parsed.GetValue(beat), parsed.GetValue(rig), parsed.GetValue(simulate))
            {
                case ({ } path, null, null, false):
                    Allow("a file", column, slope);
                    double voltsPerMHz = InRange(slope.Name, parsed.GetValue(slope) is { } signed ? Math.Abs(signed) : null, 1e-12, 1e12)
                        ?? throw new SettingsException("A file needs --volts-per-mhz, the error signal's slope on the line.");
                    report = new NoiseFile(path, parsed.GetValue(column), rateHz).AsErrorSignal(voltsPerMHz);
                    break;
                case (null, { } path, null, false):
                    Allow(beat.Name, beat, column);
                    report = new NoiseFile(path, parsed.GetValue(column), rateHz).AsBeatNote();
                    break;
                case (null, null, { } path, false):
                    Allow(rig.Name, rig, laser, samples);
                    var options = new RigOptions();
                    if (parsed.GetValue(laser) is { } name)
                    {
                        options.Lasers.Add(name);
                    }

                    report = Record(() => Rig.Open(path, options));
                    break;
                case (null, null, null, true):
                    Allow(simulate.Name, simulate, seed, samples);
                    report = Record(() => Rig.Simulate(parsed.GetValue(seed)));
                    break;
                default:
                    throw new SettingsException("Give exactly one of FILE, --beat FILE, --rig RIG.toml and --simulate.");
            }

            return Write(report, parsed.GetValue(plot), parsed.GetValue(json), terminal);
        });
        return command;
    }

    private static Option<T> Named<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static double? InRange(string option, double? value, double min, double max) =>
        value is null || (value >= min && value <= max)
            ? value
            : throw new SettingsException($"{option} is {value}; allowed: {min:G9} to {max:G9}.");

    private static int Write(INoiseReport report, string? plot, bool json, Terminal terminal)
    {
        if (plot is not null && report.Panel() is { } panel)
        {
            Figure.Save(plot, panel);
        }

        if (json)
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
    }
}
