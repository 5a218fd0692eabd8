using System.CommandLine;
using LockPlugin.Noise;
using static LockPlugin.Cli.Commands.ValueOption;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>The options of <c>noise</c> that say what to measure.</summary>
internal sealed class NoiseSource
{
    private const double UsualRateHz = 100_000;
    private const int UsualSamples = 1 << 16;
    private const int MaxSamples = 1 << 24;

    private readonly Option<string?> _beat = Text("--beat", "FILE", "Fit a beat note: a spectrum, or a time record.");
    private readonly Option<string?> _rig = Text("--rig", "RIG.toml", "Record the error signal of a running lock.");
    private readonly Option<string?> _laser = Text("--laser", "NAME", "Which of the rig's lasers.");
    private readonly Option<bool> _simulate = new("--simulate") { Description = "Lock and record a simulated laser." };
    private readonly Option<string?> _column = Text("--column", "C", "The file's column: a name, or a number from 1.");
    private readonly Option<double?> _slope = Number<double>("--volts-per-mhz", "X", "The error signal's slope.");
    private readonly Option<double?> _rate =
        Number<double>("--sample-rate", "HZ", $"Default: the file's own; for a rig, {UsualRateHz}.");

    private readonly Option<int?> _samples = Number<int>("--samples", "N", $"How many. Default: {UsualSamples}.");
    private readonly Option<int> _seed = CommonOptions.Seed();

    public Argument<string?> File { get; } = new("FILE")
    {
        Description = "A locked laser's error signal against time.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Option[] Options => [_beat, _rig, _laser, _simulate, _column, _slope, _rate, _samples, _seed];

    public string?[] Paths(ParseResult parsed) =>
        [parsed.GetValue(File), parsed.GetValue(_beat), parsed.GetValue(_rig)];

    public INoiseReport Measure(ParseResult parsed, CancellationToken cancellation)
    {
        double? rateHz = InRange(_rate, parsed.GetValue(_rate), 1, 1e12);
        INoiseReport Record(Func<Rig> open)
        {
            double count = InRange(_samples, parsed.GetValue(_samples), Periodogram.MinSamples, MaxSamples)
                ?? UsualSamples;
            using Rig opened = open();
            return RigRecording.Take(opened, rateHz ?? UsualRateHz, (int)count, cancellation);
        }

        switch (Paths(parsed), parsed.GetValue(_simulate))
        {
            case ([{ } path, null, null], false):
                Allow(parsed, "a file", _column, _slope);
                return new NoiseFile(path, parsed.GetValue(_column), rateHz).AsErrorSignal(VoltsPerMHz(parsed));
            case ([null, { } path, null], false):
                Allow(parsed, _beat.Name, _beat, _column);
                return new NoiseFile(path, parsed.GetValue(_column), rateHz).AsBeatNote();
            case ([null, null, { } path], false):
                Allow(parsed, _rig.Name, _rig, _laser, _samples);
                var options = new RigOptions();
                if (parsed.GetValue(_laser) is { } name)
                {
                    options.Lasers.Add(name);
                }

                return Record(() => Rig.Open(path, options));
            case ([null, null, null], true):
                Allow(parsed, _simulate.Name, _simulate, _seed, _samples);
                return Record(() => Rig.Simulate(parsed.GetValue(_seed)));
            default:
                throw new SettingsException("Give exactly one of FILE, --beat FILE, --rig RIG.toml and --simulate.");
        }
    }

    private static double? InRange(Option option, double? value, double min, double max) =>
        value is null || (value >= min && value <= max)
            ? value
            : throw new SettingsException($"{option.Name} is {value}; allowed: {min:G9} to {max:G9}.");

    private double VoltsPerMHz(ParseResult parsed) =>
        InRange(_slope, parsed.GetValue(_slope) is { } signed ? Math.Abs(signed) : null, 1e-12, 1e12)
        ?? throw new SettingsException("A file needs --volts-per-mhz, the error signal's slope on the line.");

    /// <summary>An option that would be ignored is refused.</summary>
    private void Allow(ParseResult parsed, string source, params Option[] allowed)
    {
        IEnumerable<Option> others = Options.Except([.. allowed, _rate]);
        if (others.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new SettingsException($"{stray.Name} does not go with {source}.");
        }
    }
}
