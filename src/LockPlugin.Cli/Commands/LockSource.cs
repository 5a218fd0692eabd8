using System.CommandLine;
using LockPlugin.RigFiles;
using LockPlugin.Simulation;
using LockPlugin.Traces;
using static LockPlugin.Cli.Commands.ValueOption;

namespace LockPlugin.Cli.Commands;

/// <summary>
/// The options of <c>lock</c> that say what to lock. Each choice ends as a rig, opened as a host opens one.
/// </summary>
internal sealed class LockSource
{
    private readonly Option<bool> simulate = new("--simulate") { Description = "Lock a simulated laser." };
    private readonly Option<string?> rig = Text("--rig", "RIG.toml", "Lock the lasers of a rig file.");
    private readonly Option<string?> laser = Text("--laser", "NAME", "Only this laser of the rig.");
    private readonly Option<string?> replay = Text("--replay", "FILE", "Lock a simulated laser on a recorded trace.");
    private readonly Option<string?> column = Text("--column", "C", "The trace's column: a name, or a number from 1.");
    private readonly Option<string?> target = Text("--target", "LINE", "Default when simulated: 87Rb D2 F=2 F'=3.");
    private readonly Option<string?> signal = Text("--signal", "mts|fm|polarization", "Default: mts; in a replay, fm.");
    private readonly Option<string?> method = Text("--method", "default|paper", "How the line is found.");
    private readonly Option<int> seed = CommonOptions.Seed();
    private readonly Option<double?> mhzPerSample = Number<double>("--mhz-per-sample", "X", "The trace's rough scale.");

    public Option[] Options => [simulate, rig, laser, replay, column, mhzPerSample, target, signal, method, seed];

    public Rig Open(ParseResult parsed)
    {
        switch (parsed.GetValue(simulate), parsed.GetValue(rig), parsed.GetValue(replay))
        {
            case (true, null, null):
                Allow(parsed, simulate, target, signal, method, seed);
                return Simulated(Settings(parsed, SignalKind.Mts), parsed, "");
            case (false, null, { } trace):
                Allow(parsed, replay, column, mhzPerSample, target, signal, method, seed);
                return Replayed(trace, parsed);
            case (false, { } path, null):
                Allow(parsed, rig, laser);
                var options = new RigOptions();
                if (parsed.GetValue(laser) is { } name)
                {
                    options.Lasers.Add(name);
                }

                return Rig.Open(path, options);
            default:
                throw new SettingsException("Give exactly one of --simulate, --replay FILE and --rig RIG.toml.");
        }
    }

    /// <summary>An option that would be ignored is refused: someone who gave --target expects that target.</summary>
    private void Allow(ParseResult parsed, params Option[] allowed)
    {
        bool WasGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
        if (Options.Except(allowed).FirstOrDefault(WasGiven) is { } stray)
        {
            throw new SettingsException($"{stray.Name} does not go with {allowed[0].Name}.");
        }
    }

    private LaserSettings Settings(ParseResult parsed, SignalKind usualSignal)
    {
        var settings = new LaserSettings();
        settings.Target = Atoms.LineTable.Standard.Find(parsed.GetValue(target) ?? settings.Target).FullName;
        settings.Signal = parsed.GetValue(signal) is { } kind
            ? WireNames.Parse<SignalKind>("--signal", kind)
            : usualSignal;
        return settings;
    }

    private Rig Replayed(string path, ParseResult parsed)
    {
        if (parsed.GetValue(mhzPerSample) is not { } scale || parsed.GetValue(target) is null)
        {
            throw new SettingsException(
                "--replay needs --mhz-per-sample and --target; `lockplugin identify` finds both.");
        }

        LaserSettings asked = Settings(parsed, SignalKind.Fm);
        TraceColumn trace = TraceFile.Read(path).Column(parsed.GetValue(column));
        LaserSettings suited = new RecordedSpectrum(trace.Values, scale).SuitableLaser(asked.Target, asked.Signal);
        return Simulated(suited, parsed, $"""
            replay = {TomlText.Quote(Path.GetFullPath(path))}
            column = "{trace.Number}"
            mhz_per_sample = {TomlText.Number(scale)}
            """);
    }

    private Rig Simulated(LaserSettings settings, ParseResult parsed, string deviceKeys) => Rig.Parse($"""
        version = 1
        [lasers.cooling]
        target = {TomlText.Quote(settings.Target)}
        signal = "{WireNames.Of(settings.Signal)}"
        method = "{WireNames.Of(WireNames.Parse<LockMethod>("--method", parsed.GetValue(method) ?? "default"))}"
        seed = {parsed.GetValue(seed)}
        max_volts = {TomlText.Number(settings.MaxVolts)}
        scan_span_volts = {TomlText.Number(settings.ScanSpanVolts)}
        [lasers.cooling.device]
        driver = "simulator"
        {deviceKeys}
        """);
}
