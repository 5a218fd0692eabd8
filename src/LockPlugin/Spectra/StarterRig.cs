using System.Globalization;
using LockPlugin.Atoms;
using LockPlugin.Identification;
using LockPlugin.RigFiles;
using static System.FormattableString;

namespace LockPlugin.Spectra;

/// <summary>
/// A first rig file, from an identified trace. It names the simulator, so it drives nothing until it is edited, and it
/// leaves out whatever was not measured, so that the reader asks for it once a real driver is named.
/// </summary>
internal sealed class StarterRig
{
    private const double UsualScanMHz = 550;

    /// <summary>The settings allow no narrower scan than a two-hundredth of the range.</summary>
    private const double NarrowestShare = 0.01;

    private readonly List<string> _lines = [];

    public StarterRig(SpectrumReading reading)
    {
        (ManifoldMatch match, LineMatch target) = reading.Result.Manifolds
            .SelectMany(match => match.Lines, (match, line) => (match, line))
            .OrderByDescending(seen => seen.line is { Snr: > 0, Line: { InvolvesCycling: true, IsCrossover: false } })
            .ThenByDescending(seen => seen.line.Snr).First();
        _lines.Add("# A starter rig file, from a recorded trace. Check every value before naming a real driver.");
        _lines.Add(Invariant($"version = {RigFile.Version}"));
        AddReference(match.Manifold);
        _lines.AddRange(["", "[lasers.laser]"]);
        _lines.Add(Invariant($"# Seen {match.WidthMHz:F1} MHz wide, with a signal-to-noise ratio of {target.Snr:F0}."));
        Ask($"Check that {target.Line.FullName} is the target that you want.");
        _lines.Add($"target = {TomlText.Quote(target.Line.FullName)}");
        AddSignal(reading.Signal);
        AddVolts(reading, match);
        _lines.AddRange(["", "[lasers.laser.device]"]);
        Ask("Replace the simulator by your instrument's driver and its settings.");
        _lines.Add($"driver = {TomlText.Quote(LaserEntry.SimulatorDriver)}");
    }

    public string Text => string.Join("\n", _lines) + "\n";

    /// <summary>What the user must still do. The file says the same in comments.</summary>
    public List<string> OpenPoints { get; } = [];

    /// <summary>
    /// The ramp's slope across the lines, by least squares; it is noisy when an oscilloscope recorded it.
    /// </summary>
    private static double VoltsPerSample(double[] ramp, ManifoldMatch match)
    {
        double margin = 1 + match.WidthSamples();
        int first = (int)Math.Max(0, match.FirstSample() - margin);
        int last = (int)Math.Min(ramp.Length - 1, match.LastSample() + margin);
        IEnumerable<int> samples = Enumerable.Range(first, last - first + 1);
        double middle = (first + last) / 2.0;
        return samples.Sum(i => (i - middle) * ramp[i]) / samples.Sum(i => (i - middle) * (i - middle));
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private void Ask(string point)
    {
        OpenPoints.Add(point);
        _lines.Add($"# {point}");
    }

    private void AddReference(Manifold manifold)
    {
        if (manifold.IsCustom)
        {
            IEnumerable<string> entries =
                manifold.Lines.Select(line => $"{TomlText.Key(line.Name)} = {TomlText.Number(line.FrequencyMHz)}");
            _lines.AddRange(["", $"[references.{TomlText.Key(manifold.Name)}]"]);
            _lines.Add($"width_mhz = {TomlText.Number(manifold.NaturalWidthMHz)}");
            _lines.Add($"lines = {{ {string.Join(", ", entries)} }}");
        }
    }

    private void AddSignal(SignalKind signal)
    {
        if (signal == SignalKind.Sas)
        {
            Ask("Absorption cannot be locked to. Set signal to your error signal's kind: fm, mts or polarization.");
        }
        else
        {
            Ask("Check that signal is right: fm, mts and polarization look alike in one trace.");
        }

        _lines.Add($"signal = {TomlText.Quote(WireNames.Of(signal == SignalKind.Sas ? SignalKind.Fm : signal))}");
    }

    private void AddVolts(SpectrumReading reading, ManifoldMatch match)
    {
        double mhzPerVolt =
            reading.Ramp is null ? 0 : Rounded(match.MhzPerSample / Math.Abs(VoltsPerSample(reading.Ramp, match)));
        (double low, double high) = (reading.Ramp?.Min() ?? 0, reading.Ramp?.Max() ?? 0);
        bool inVolts = reading.RampColumn?.Unit is "" or ['V' or 'v', ..];
        if (!inVolts || !(mhzPerVolt is > 0.1 and < 1e5) || high - low < 1e-3 || Math.Max(-low, high) > 1e3)
        {
            Ask("The trace had no scan voltage. Set min_volts, max_volts, mhz_per_volt and scan_span_volts.");
            _lines.AddRange(["# min_volts =", "# max_volts =", "# mhz_per_volt ="]);
            _lines.Add(Invariant($"# scan_span_volts =    ({UsualScanMHz} divided by mhz_per_volt)"));
            return;
        }

        double span = Math.Max(Rounded(UsualScanMHz / mhzPerVolt), Rounded(NarrowestShare * (high - low)));
        Ask("min_volts and max_volts are only the range that the recorded ramp swept. Set the actuator's own limits.");
        Ask("The volts are those of the ramp column. Rescale them if the driver's output differs from it.");
        _lines.Add($"min_volts = {TomlText.Number(low)}");
        _lines.Add($"max_volts = {TomlText.Number(high)}");
        _lines.Add($"mhz_per_volt = {TomlText.Number(mhzPerVolt)}");
        _lines.Add($"scan_span_volts = {TomlText.Number(Math.Min(span, Math.Floor((high - low) * 1e4) / 1e4))}");
    }
}
