using System.Text.RegularExpressions;
using LockPlugin.Devices;
using LockPlugin.Noise;
using LockPlugin.Traces;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>Gives a trace file's signal a time or frequency axis, and says what it took that to be.</summary>
internal sealed class NoiseFile
{
    /// <summary>Rounded time stamps stray from an even grid by less than this share of the record.</summary>
    private const double UnevenShare = 0.02;

    private const double MaxDecibels = 300;

    private readonly string _path;
    private readonly double? _givenRateHz;
    private readonly TraceTable _table;
    private readonly TraceColumn _signal;
    private readonly TraceColumn? _axis;
    private readonly List<string> _notes;

    public NoiseFile(string path, string? column, double? sampleRateHz)
    {
        (_path, _givenRateHz, _table) = (path, sampleRateHz, TraceFile.Read(path));
        _signal = _table.Column(column);
        _axis = _table.Columns.Where(other => other.Number < _signal.Number && other.Role == ColumnRole.Axis)
            .OrderByDescending(other => IsTime(other) || IsFrequency(other)).ThenByDescending(other => other.Number)
            .FirstOrDefault(other => other.AlignedWith(_signal) is not null);
        _notes = [.. _table.Notes];
        if (column is null)
        {
            _notes.Add($"Took column {_signal} as the signal.");
        }
    }

    public ErrorSignalReport AsErrorSignal(double voltsPerMHz)
    {
        if (IsFrequency(_axis) || InDecibels)
        {
            throw Refuse("This is a spectrum, not a signal against time. For a beat note, use --beat.");
        }

        if (_signal.Values.Min() == _signal.Values.Max())
        {
            throw Refuse($"Column {_signal} never changes, so it shows no noise. Check the channel and its range.");
        }

        double voltsPerUnit = Factor(_signal.Unit, "V");
        var recording = new ErrorRecording([.. _signal.Values.Select(value => value * voltsPerUnit)], SampleRateHz());
        return new(Path.GetFileName(_path), [recording], voltsPerMHz, [.. _notes]);
    }

    public BeatReport AsBeatNote()
    {
        // With no units to go by: no recording lasts 10,000 seconds, and no analyser's span ends below 10 kHz.
        bool isSpectrum = _givenRateHz is null && _axis is not null && !IsTime(_axis)
            && (IsFrequency(_axis) || InDecibels || (_axis.Values.Max() > 1e4 && !IsIndex(_axis)));
        BeatSpectrum spectrum = isSpectrum ? AnalyserSpectrum(_axis!) : BeatSpectrum.Of(_signal.Values, SampleRateHz());
        return new(Path.GetFileName(_path), spectrum, [.. _notes]);
    }

    private bool InDecibels => Regex.IsMatch($"{_signal.Unit} {_signal.Name}", "dB");

    private static bool IsTime(TraceColumn column) =>
        Regex.IsMatch(column.Unit, "^(.?[sS]|[sS]ec.*)$")
        || column.Name.Contains("time", StringComparison.OrdinalIgnoreCase);

    private static bool IsFrequency(TraceColumn? column) => column is not null
        && (column.Unit.EndsWith("Hz", StringComparison.Ordinal)
            || column.Name.Contains("freq", StringComparison.OrdinalIgnoreCase));

    private static bool IsIndex(TraceColumn column) =>
        column.Unit is "" or "Sequence" && column.Values[^1] - column.Values[0] == column.Values.Length - 1;

    /// <summary>What the prefix of a unit such as <c>ms</c> stands for.</summary>
    private static double Factor(string unit, string bare) =>
        !unit.AsSpan(Math.Min(1, unit.Length)).Equals(bare, StringComparison.OrdinalIgnoreCase) ? 1 : unit[0] switch
        {
            'p' => 1e-12,
            'n' => 1e-9,
            'u' or 'µ' or 'μ' => 1e-6,
            'm' => 1e-3,
            'k' => 1e3,
            'M' => 1e6,
            'G' => 1e9,
            _ => 1,
        };

    private double SampleRateHz()
    {
        if (_signal.Values.Length < Periodogram.MinSamples)
        {
            throw Refuse($"Column {_signal} has {_signal.Values.Length} numbers; " +
                $"a noise spectrum needs {Periodogram.MinSamples}.");
        }

        if (_signal.GapCount > 0)
        {
            throw Refuse(
                $"Column {_signal} has {_signal.GapCount} cells with no value, as after an overload. Record it again.");
        }

        double rateHz =
            _givenRateHz ?? (_axis is not null && !IsIndex(_axis) ? 1 / StepSeconds(_axis) : StatedRateHz() ?? 0);
        return rateHz is > 1e-6 and < 1e15
            ? rateHz
            : throw Refuse("The file has no usable time axis, so give --sample-rate.");
    }

    private double? StatedRateHz()
    {
        string[] intervals = ["Sample Interval", "Sampling Period", "Increment", "Delta_X"];

        // A unit after the number could carry a prefix, which would be missed.
        bool IsPlain(string key) => Regex.IsMatch(_table.Settings.GetValueOrDefault(key, ""), @"^[-+\d.,eE\s]+[sS]?$");
        return 1 / _table.NumericSetting([.. intervals.Where(IsPlain)]);
    }

    private double StepSeconds(TraceColumn time)
    {
        double[] stamps = time.AlignedWith(_signal)!;
        double step = (stamps[^1] - stamps[0]) / (stamps.Length - 1);
        double stray = stamps.Select((stamp, i) => Math.Abs(stamp - stamps[0] - (i * step))).Max();
        if (stray > UnevenShare * Math.Abs(step) * stamps.Length)
        {
            throw Refuse($"The times in column {time} are not evenly spaced. If the samples are, give --sample-rate.");
        }

        if (time.Unit.Length == 0)
        {
            _notes.Add($"Took column {time} as the time in seconds.");
        }

        return Math.Abs(step) * Factor(time.Unit, "s");
    }

    private BeatSpectrum AnalyserSpectrum(TraceColumn frequency)
    {
        if (_signal.Values.Length < BeatSpectrum.MinPoints)
        {
            throw Refuse(
                $"Column {_signal} has {_signal.Values.Length} numbers; a fit needs {BeatSpectrum.MinPoints}.");
        }

        bool decibels = InDecibels || _signal.Values.Any(value => value < 0);
        bool amplitude = !decibels && _signal.Unit.EndsWith('V');
        double top = _signal.Values.Max();
        double[] power = [.. _signal.Values.Select(value =>
            decibels ? Math.Pow(10, Math.Max(-MaxDecibels, value - top) / 10) : amplitude ? value * value : value)];
        double hzPerUnit = Factor(frequency.Unit, "Hz");
        double[] hz = [.. frequency.AlignedWith(_signal)!.Select(value => value * hzPerUnit)];
        Array.Sort(hz, power);
        _notes.Add($"Read it as a spectrum: column {frequency} in {(hzPerUnit == 1 ? "Hz" : frequency.Unit)}, " +
            $"and {(decibels ? "power in dB" : amplitude ? "amplitude" : "linear power")}.");
        double stepHz = (hz[^1] - hz[0]) / (hz.Length - 1);
        return new(hz, power, Math.Max(stepHz, StatedResolutionHz()));
    }

    private double StatedResolutionHz()
    {
        string? key = Array.Find(["RBW", "Resolution Bandwidth", "Res BW"], _table.Settings.ContainsKey);
        return key is null
            ? 0
            : (_table.NumericSetting(key) ?? 0) * Factor(Regex.Match(_table.Settings[key], "[kM]Hz").Value, "Hz");
    }

    private InvalidDataException Refuse(string cause) => new($"{_path}: {cause}");
}
