using System.Text.RegularExpressions;
using LockPlugin.Identification;
using LockPlugin.Traces;
using static System.FormattableString;

namespace LockPlugin.Spectra;

/// <summary>Decides which of a file's columns are the signal, the monitor and the ramp, and reads them.</summary>
internal sealed class TableSearch(TraceTable table, SpectrumOptions options)
{
    /// <summary>As many as an oscilloscope has channels.</summary>
    private const int ColumnsTried = 4;

    private const int MinSamples = 16;

    public SpectrumReading Identify(Choices choices)
    {
        TraceColumn? monitor = Named(options.MonitorColumn);
        TraceColumn? ramp = Named(options.RampColumn);
        TraceColumn[] signals = options.Column is null
            ? [.. table.Signals().Where(column => column != monitor && column != ramp).Take(ColumnsTried)]
            : [];
        if (signals.Length == 0)
        {
            signals = [table.Column(options.Column)];
        }

        // A stored scan's monitor must not be passed off as its error signal.
        bool stored = StoredScan.Is(table);
        SpectrumReading? chosen = null;
        foreach (TraceColumn signal in signals.Take(stored ? 1 : ColumnsTried).Where((c, i) => i == 0 || IsLongEnough(c)))
        {
            SpectrumReading reading = stored
                ? Read(signal, StoredScan.Narrow(choices, table, signal), monitor ?? StoredMonitor(signal), ramp)
                : Read(signal, choices, monitor, ramp);
            chosen = chosen is null || reading.IsIdentified ? reading : chosen;
            if (chosen.IsIdentified)
            {
                break;
            }
        }

        return chosen! with { Notes = [.. table.Notes, .. NotesOn(chosen.Column!, signals, stored), .. chosen.Notes] };
    }

    private static bool IsLongEnough(TraceColumn column) => column.Values.Length >= MinSamples;

    private static bool IsOff(string? choice) => "none".Equals(choice?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static double[]? Aligned(TraceColumn? column, TraceColumn signal) =>
        column is null ? null
        : column != signal && column.AlignedWith(signal) is { } values ? values
        : throw new InvalidDataException(
            $"Column {column} cannot go with column {signal}: it must be another column, with a number in the same rows.");

    private static SpectrumReading Run(TraceColumn signal, Choices choices, TraceColumn? monitor, TraceColumn? ramp) =>
        Contest.Run(signal.Values, choices, Aligned(monitor, signal), Aligned(ramp, signal))
            with { Column = signal, MonitorColumn = monitor, RampColumn = ramp };

    private TraceColumn? Named(string? choice) => choice is null || IsOff(choice) ? null : table.Column(choice);

    private TraceColumn? StoredMonitor(TraceColumn signal) => options.MonitorColumn is null
        ? table.Columns.FirstOrDefault(column => column.Name == StoredScan.MonitorHeader && column != signal)
        : null;

    private IEnumerable<string> NotesOn(TraceColumn signal, TraceColumn[] tried, bool stored)
    {
        if (stored)
        {
            yield return "This is a stored scan, which states its own band, signal kind and scale.";
        }

        if (options.Column is null)
        {
            string others = string.Join(", ", tried.Where(column => column != signal));
            yield return $"Took column {signal} as the signal" + (others.Length > 0 ? $"; the file also has {others}." : ".");
        }

        if (signal.GapCount > 0)
        {
            yield return Invariant($"Column {signal} has {signal.GapCount} cells with no value, which were left out.");
        }
    }

    /// <summary>Reads one column with what the user named, and then with the columns that seem to belong to it.</summary>
    private SpectrumReading Read(TraceColumn signal, Choices choices, TraceColumn? monitor, TraceColumn? ramp)
    {
        if (!IsLongEnough(signal))
        {
            throw new InvalidDataException(
                Invariant($"Column {signal} has {signal.Values.Length} numbers; a spectrum needs at least {MinSamples}."));
        }

        SpectrumReading plain = Run(signal, choices, monitor, ramp);
        Choices settled = plain.IsIdentified ? choices with { Bands = [plain.Band], Signal = plain.Signal } : choices;
        TraceColumn? foundRamp = options.RampColumn is null ? FindRamp(signal) : null;
        TraceColumn? foundMonitor = options.MonitorColumn is null && monitor is null && settled.Signal != SignalKind.Sas
            ? FindMonitor(plain, settled)
            : null;
        if (foundMonitor is null && foundRamp is null)
        {
            return plain;
        }

        SpectrumReading helped = Run(signal, settled, monitor ?? foundMonitor, ramp ?? foundRamp);
        helped = plain.IsIdentified ? helped with { Notes = plain.Notes } : helped;
        if (helped.Result.Manifolds.Any(a => plain.Result.Manifolds.Any(b => Contest.Conflict(a, b))))
        {
            helped = Contest.InDoubt(
                helped,
                plain.Result.Manifolds,
                "The names depend on whether the other columns belong to this scan. Name the monitor and the ramp, or give none.");
        }
        else if (helped.Result.Manifolds.Count < plain.Result.Manifolds.Count)
        {
            return plain;
        }

        helped = foundMonitor is null ? helped : helped.Noting($"Took column {foundMonitor} as the monitor.");
        return foundRamp is null ? helped : helped.Noting($"Took column {foundRamp} as the ramp.");
    }

    /// <summary>A recorded triangle or sawtooth, or else an axis that is in volts.</summary>
    private TraceColumn? FindRamp(TraceColumn signal) => table.Columns
        .Where(column => column != signal
            && (column.Role == ColumnRole.Ramp
                || (column.Role == ColumnRole.Axis && Regex.IsMatch($"{column.Unit} {column.Name}", "^V|(?i:volt|piezo|ramp)"))))
        .FirstOrDefault(column => column.AlignedWith(signal) is not null);

    /// <summary>
    /// A column counts as the monitor only if it is an absorption spectrum by itself, with a named line at the signal's
    /// strongest feature. That rules out etalons and other lasers.
    /// </summary>
    private TraceColumn? FindMonitor(SpectrumReading plain, Choices choices)
    {
        Feature? strongest = plain.Result.Features.OrderByDescending(feature => feature.Snr).FirstOrDefault();
        bool Matches(ManifoldMatch match) =>
            match.Lines.Any(line => Math.Abs(line.Sample - strongest.Sample) < match.WidthMHz / match.MhzPerSample);
        return strongest is null ? null : table.Signals().Where(column => column != plain.Column).Take(ColumnsTried - 1)
            .FirstOrDefault(column => column.AlignedWith(plain.Column!) is { } values
                && Contest.Run(values, choices with { Signal = SignalKind.Sas }).Result.Manifolds.Any(Matches));
    }
}
