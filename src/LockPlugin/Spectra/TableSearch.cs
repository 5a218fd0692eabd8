using LockPlugin.Traces;
using static System.FormattableString;

namespace LockPlugin.Spectra;

/// <summary>Decides which of a file's columns are the signal, the monitor and the ramp, and reads them.</summary>
internal sealed class TableSearch(TraceTable table, SpectrumOptions options)
{
    private const int MinSamples = 32;

    private readonly TraceColumn? _namedMonitor = Named(table, options.MonitorColumn);
    private readonly TraceColumn? _namedRamp = Named(table, options.RampColumn);
    private readonly bool _isStoredScan = StoredScan.Is(table);

    public SpectrumReading Identify(Choices choices)
    {
        TraceColumn[] signals = Signals();
        SpectrumReading first = Read(signals[0], choices);

        SpectrumReading chosen = first.IsIdentified
            ? first
            : signals.Skip(1).Select(signal => Read(signal, choices)).FirstOrDefault(one => one.IsIdentified) ?? first;
        return chosen with { Notes = [.. table.Notes, .. NotesOn(chosen.Column!, signals), .. chosen.Notes] };
    }

    private static TraceColumn? Named(TraceTable table, string? choice) =>
        choice is null || choice.Trim().Equals("none", StringComparison.OrdinalIgnoreCase)
            ? null
            : table.Column(choice);

    private static double[]? Aligned(TraceColumn? column, TraceColumn signal) =>
        column is null ? null
        : column != signal && column.AlignedWith(signal) is { } values ? values
        : throw new InvalidDataException(
            $"Column {column} cannot go with column {signal}: it must be another one, with numbers in the same rows.");

    private static SpectrumReading Run(TraceColumn signal, Choices choices, TraceColumn? monitor, TraceColumn? ramp)
    {
        SpectrumReading reading = Contest.Run(signal.Values, choices, Aligned(monitor, signal), Aligned(ramp, signal));
        return reading with { Column = signal, MonitorColumn = monitor, RampColumn = ramp };
    }

    /// <summary>The columns to try, the likeliest first. There is at least one.</summary>
    private TraceColumn[] Signals()
    {
        // A stored scan's monitor must not be passed off as its error signal.
        string? named = options.Column ?? (_isStoredScan ? StoredScan.ErrorHeader : null);
        TraceColumn[] found =
        [
            .. (named is null ? table.Signals() : [])
                .Where(column => column != _namedMonitor && column != _namedRamp && column.Values.Length >= MinSamples)
                .Take(Companions.ColumnsTried),
        ];
        TraceColumn first = found.FirstOrDefault() ?? table.Column(named);
        return first.Values.Length >= MinSamples
            ? [first, .. found.Skip(1)]
            : throw new InvalidDataException(
                Invariant(
                    $"Column {first} has {first.Values.Length} numbers; a spectrum needs at least {MinSamples}."));
    }

    private IEnumerable<string> NotesOn(TraceColumn signal, TraceColumn[] tried)
    {
        if (options.Column is null)
        {
            string others = string.Join(", ", tried.Where(column => column != signal));
            yield return $"Took column {signal} as the signal" + (others.Length > 0 ? $", rather than {others}." : ".");
        }

        if (signal.GapCount > 0)
        {
            yield return Invariant($"Column {signal} has {signal.GapCount} cells with no value, which were left out.");
        }
    }

    private SpectrumReading Read(TraceColumn signal, Choices choices)
    {
        if (_isStoredScan)
        {
            TraceColumn? stored = options.MonitorColumn is null ? StoredScan.Monitor(table, signal) : _namedMonitor;
            return WithCompanions(signal, StoredScan.Narrow(choices, table, signal), stored)
                .Noting("This is a stored scan, which states its own band, signal kind and scale.");
        }

        return choices.Signal is null && Companions.KindInHeader(signal) is { } kind
            ? WithCompanions(signal, choices with { Signal = kind }, _namedMonitor)
                .Noting($"Took the signal kind {WireNames.Of(kind)} from the column's header.")
            : WithCompanions(signal, choices, _namedMonitor);
    }

    /// <summary>
    /// Reads a column with what was named, and again with the columns that only seem to belong to it.
    /// </summary>
    private SpectrumReading WithCompanions(TraceColumn signal, Choices choices, TraceColumn? monitor)
    {
        SpectrumReading plain = Run(signal, choices, monitor, _namedRamp);
        Choices settled = plain.IsIdentified ? choices with { Bands = [plain.Band], Signal = plain.Signal } : choices;
        TraceColumn? foundRamp = options.RampColumn is null ? Companions.Ramp(table, signal) : null;
        TraceColumn? foundMonitor = options.MonitorColumn is null && monitor is null && plain.Signal != SignalKind.Sas
            ? Companions.Monitor(table, plain, settled)
            : null;
        if (foundMonitor is null && foundRamp is null)
        {
            return plain;
        }

        SpectrumReading helped = Run(signal, settled, monitor ?? foundMonitor, _namedRamp ?? foundRamp);
        helped = plain.IsIdentified ? helped with { Notes = plain.Notes } : helped;
        if (helped.Result.Manifolds.Any(a => plain.Result.Manifolds.Any(b => Contest.Conflict(a, b))))
        {
            helped = Contest.InDoubt(
                helped,
                plain.Result.Manifolds,
                "The names depend on whether the other columns belong to this scan. Name the monitor and the ramp, " +
                "or give none for each.");
        }
        else if (helped.Result.Manifolds.Count < plain.Result.Manifolds.Count)
        {
            return plain;
        }

        helped = foundMonitor is null ? helped : helped.Noting($"Took column {foundMonitor} as the monitor.");
        return foundRamp is null ? helped : helped.Noting($"Took column {foundRamp} as the ramp.");
    }
}
