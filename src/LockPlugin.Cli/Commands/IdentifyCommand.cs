using System.CommandLine;
using System.Text.Json.Nodes;
using LockPlugin.Cli.Plots;
using LockPlugin.Identification;
using LockPlugin.Spectra;
using static LockPlugin.Cli.Commands.ValueOption;

namespace LockPlugin.Cli.Commands;

/// <summary><c>lockplugin identify</c>: names the lines in a trace file.</summary>
internal static class IdentifyCommand
{
    private const int ListedCandidates = 4;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A trace as an oscilloscope or a program saved it." };
        Option<string?> element = Text("--element", "Rb|Cs", "The vapour. Default: detected.");
        Option<string?> line = Text("--line", "D1|D2", "The fine-structure line. Default: detected.");
        Option<string?> signal = Text(
            "--signal", string.Join('|', WireNames.All<SignalKind>()), "The kind of signal. Default: detected.");
        Option<string?> column = Text("--column", "C", "The signal's header, or number from 1. Default: detected.");
        Option<string?> monitor = Text("--monitor", "C|none", "An absorption channel's column. Default: detected.");
        Option<string?> ramp = Text("--ramp", "C|none", "The scan voltage's column. Default: detected.");
        Option<double?> scale = Number<double>("--mhz-per-sample", "X", "The rough scale, if known.");
        Option<string?> rig = Text("--rig", "RIG.toml", "Try this rig file's own references too.");
        Option<string?> reference = Text("--reference", "NAME", "Try only this one of them.");
        Option<string?> writeRig = Text("--write-rig", "OUT.toml", "Write a starter rig file. Never overwrites.");
        (Option<string?> plot, Option<bool> json) = (CommonOptions.Plot(), CommonOptions.Json());
        var command = new Command("identify", "Name the lines in a recorded trace.")
        {
            file, element, line, signal, column, monitor, ramp, scale, rig, reference, plot, writeRig, json,
        };
        command.SetAction(parsed =>
        {
            (string path, string? rigPath) = (parsed.GetRequiredValue(file), parsed.GetValue(writeRig));
            OutputFile.CheckPlot(parsed.GetValue(plot), path, parsed.GetValue(rig), rigPath);
            OutputFile.CheckNew("--write-rig", rigPath);
            SpectrumReading reading = SpectrumIdentifier.IdentifyFile(path, new SpectrumOptions
            {
                Element = parsed.GetValue(element),
                Line = parsed.GetValue(line),
                Signal = parsed.GetValue(signal) is { } kind ? WireNames.Parse<SignalKind>("--signal", kind) : null,
                Column = parsed.GetValue(column),
                MonitorColumn = parsed.GetValue(monitor),
                RampColumn = parsed.GetValue(ramp),
                MhzPerSample = parsed.GetValue(scale),
                RigPath = parsed.GetValue(rig),
                Reference = parsed.GetValue(reference),
            });
            if (parsed.GetValue(plot) is { } picture)
            {
                SpectrumPlot.Save(picture, reading, Path.GetFileName(path));
            }

            reading = rigPath is null ? reading : WriteRig(rigPath, reading);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(JsonNode.Parse(reading.ToJson())!.AsObject());
            }
            else
            {
                Report(terminal.Out, reading);
            }

            return reading.IsIdentified ? ExitCode.Done : ExitCode.Negative;
        });
        return command;
    }

    private static SpectrumReading WriteRig(string path, SpectrumReading reading)
    {
        if (!reading.IsIdentified)
        {
            return reading.Noting($"Did not write {path}, because no line was named.");
        }

        var rig = new StarterRig(reading);
        using (var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew)))
        {
            writer.Write(rig.Text);
        }

        reading = reading.Noting($"Wrote {path}, which names the simulator. Before it drives a laser:");
        return reading with { Notes = [.. reading.Notes, .. rig.OpenPoints] };
    }

    private static void Report(TextWriter output, SpectrumReading reading)
    {
        IdentifyResult result = reading.Result;
        string verdict = result.Status switch
        {
            IdentifyStatus.Identified => "Identified",
            IdentifyStatus.Ambiguous => "Ambiguous",
            _ => "Nothing identified",
        };
        string readAs = reading.IsIdentified ? $", read as {WireNames.Of(reading.Signal)} of {reading.Band}" : "";
        output.WriteLine($"{verdict}: column {reading.Column}, {reading.Samples.Length} samples{readAs}.");
        foreach (ManifoldMatch match in result.Manifolds)
        {
            output.WriteLine();
            output.WriteLine($"{match.Manifold.Name}: {Describe(match)}");
            output.WriteLine($"  {"line",-8} {"sample",10} {"height",11} {"SNR",7}");
            foreach (LineMatch line in match.Lines.OrderBy(line => line.Sample))
            {
                output.WriteLine($"  {line.Line.Name,-8} {line.Sample,10:F1} {line.Amplitude,11:G3} {line.Snr,7:F1}");
            }
        }

        IEnumerable<string> candidates = result.Candidates.Take(ListedCandidates).Select(match =>
            $"Not sure: {match.Manifold.Name} at samples {match.FirstSample():F0} to {match.LastSample():F0}, " +
            $"{Describe(match)}");
        string[] remarks = [.. candidates.Append(result.Advice).Concat(reading.Notes).Where(text => text.Length > 0)];
        if (remarks.Length > 0)
        {
            output.WriteLine();
            Array.ForEach(remarks, output.WriteLine);
        }
    }

    private static string Describe(ManifoldMatch match) =>
        $"frequency {(match.Direction > 0 ? "rising" : "falling")}, {match.MhzPerSample:G3} MHz per sample, " +
        $"lines {match.WidthMHz:F1} MHz wide, margin {match.Margin:F1}";
}
