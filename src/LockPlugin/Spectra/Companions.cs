using System.Text.RegularExpressions;
using LockPlugin.Identification;
using LockPlugin.Traces;

namespace LockPlugin.Spectra;

/// <summary>Finds the columns that were recorded with a signal, and reads what its header says of it.</summary>
internal static class Companions
{
    /// <summary>As many as an oscilloscope has channels.</summary>
    public const int ColumnsTried = 4;

    /// <summary>A feature counts as strong from this share of the strongest's signal-to-noise ratio.</summary>
    private const double StrongShare = 0.3;

    /// <summary>The share of a signal's strong features that its monitor must show too.</summary>
    private const double SharedShare = 0.75;

    private static readonly (string Words, SignalKind Kind)[] KindWords =
    [
        ("mts", SignalKind.Mts),
        ("fms?|pdh|lock-?in|davll", SignalKind.Fm),
        ("polspec|polari[sz]ation", SignalKind.Polarization),
        ("sas|sat-?abs", SignalKind.Sas),
    ];

    /// <summary>The kind of signal that a header names, as in <c>mts_V</c> or <c>PDH out</c>.</summary>
    public static SignalKind? KindInHeader(TraceColumn signal) =>
        KindWords.Where(entry => Regex.IsMatch(signal.Name.ToLowerInvariant(), $"(?<![a-z])({entry.Words})(?![a-z])"))
            .ToArray() is [var only] ? only.Kind : null;

    /// <summary>A recorded triangle or sawtooth, or else an axis that is in volts.</summary>
    public static TraceColumn? Ramp(TraceTable table, TraceColumn signal) => table.Columns.FirstOrDefault(column =>
        column != signal
        && (column.Role == ColumnRole.Ramp
            || (column.Role == ColumnRole.Axis && Regex.IsMatch($"{column.Unit} {column.Name}", "^V|(?i:volt|piezo)")))
        && column.AlignedWith(signal) is not null);

    /// <summary>
    /// A column counts as the monitor only if it is an absorption spectrum by itself, with lines where the signal has
    /// its strong ones. That rules out an etalon, or another laser, on either of the two.
    /// </summary>
    public static TraceColumn? Monitor(TraceTable table, SpectrumReading signal, Choices choices)
    {
        Feature[] features = [.. signal.Result.Features.OrderByDescending(feature => feature.Snr)];
        Feature[] strong = [.. features.TakeWhile(feature => feature.Snr >= StrongShare * features[0].Snr)];
        bool Fits(double[] values)
        {
            IdentifyResult monitor = Contest.Run(values, choices with { Signal = SignalKind.Sas }).Result;
            bool IsNamed(Feature feature) => monitor.Manifolds.Any(
                match => match.Lines.Any(line => Math.Abs(line.Sample - feature.Sample) < match.WidthSamples()));
            bool IsShown(Feature feature) => IsNamed(feature)
                || monitor.Features.Any(line => Math.Abs(line.Sample - feature.Sample) < line.WidthSamples);
            return strong.Any(IsNamed) && strong.Count(IsShown) >= SharedShare * strong.Length;
        }

        return strong.Length == 0 ? null : table.Signals().Where(column => column != signal.Column)
            .Take(ColumnsTried - 1)
            .FirstOrDefault(column => column.AlignedWith(signal.Column!) is { } values && Fits(values));
    }
}
