using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>Reads the rows of data. Text may follow them, but anything odd among them stops the reading.</summary>
internal sealed class BodyReader(Layout layout, Dialect dialect, int capacity)
{
    /// <summary>More odd rows of numbers than this at the end are a second table, not a footer.</summary>
    private const int LongestFooter = 50;

    private readonly double[][] _columns = [.. layout.Columns.Select(_ => new double[capacity])];
    private readonly List<Slice> _cells = [];
    private int _rowCount;

    /// <summary>The first line since the last row of data that was not data, and what was wrong with it.</summary>
    private (int Line, string Fault)? _oddLine;
    private int _oddRowsWithNumbers;
    private bool _headerRepeated;

    public List<string> Notes { get; } = [];

    /// <summary>The columns, all of one length, with NaN where a cell has no value.</summary>
    public double[][] Read(LineReader lines)
    {
        // The bound matters if the file is still being written.
        while (_rowCount < capacity && lines.MoveNext())
        {
            if (lines.Number > layout.FirstDataLine && !Dialect.IsComment(lines.Line))
            {
                ReadLine(lines.Line, lines.Number);
            }
        }

        if (_oddLine is var (line, fault))
        {
            Notes.Add(Invariant($"The data ends above line {line}, where {fault}."));
        }

        for (int i = 0; i < _columns.Length; i++)
        {
            Array.Resize(ref _columns[i], _rowCount);
        }

        return _columns;
    }

    private void ReadLine(Slice line, int number)
    {
        dialect.Split(line, _cells);
        (int numbers, int textColumn) = (0, RepeatsPreamble() ? 0 : -1);
        for (int i = 0; i < _columns.Length; i++)
        {
            int column = layout.Columns[i];
            double value = double.NaN;
            if (column < _cells.Count && !NumberParser.TryParse(_cells[column], dialect.DecimalMark, out value))
            {
                textColumn = textColumn < 0 ? column : textColumn;
            }

            _columns[i][_rowCount] = value;
            numbers += double.IsNaN(value) ? 0 : 1;
        }

        if (textColumn >= 0 || (numbers > 0 && IsMisshapen()))
        {
            _oddLine ??= (number, textColumn >= 0
                ? Invariant($"column {textColumn + 1} has {_cells[textColumn].Quote()}, which is not a number")
                : Invariant($"the row has {_cells.Count} cells and the others have {layout.Width}"));
            _headerRepeated = line.Length == layout.HeaderLine?.Length && line.ToString() == layout.HeaderLine;
            if (numbers > 0 && ++_oddRowsWithNumbers > LongestFooter)
            {
                throw Damaged();
            }
        }
        else if (numbers > 0)
        {
            KeepRow();
        }
    }

    private void KeepRow()
    {
        if (_oddLine is var (line, _))
        {
            if (!_headerRepeated)
            {
                throw Damaged();
            }

            if (Notes.Count == 0)
            {
                Notes.Add(Invariant($"The header repeats from line {line}; the parts were joined."));
            }

            (_oddLine, _oddRowsWithNumbers) = (null, 0);
        }

        _rowCount++;
    }

    /// <summary>A repeated LabVIEW header has rows such as <c>Samples 400</c>, which would pass for data.</summary>
    private bool RepeatsPreamble() =>
        layout.Columns[0] > 0 && _rowCount >= Layout.SettingRows && _cells is [{ Length: > 0 } first, ..]
        && char.IsLetter(first.Chars[first.Start]) && layout.PreambleKeys.Contains(first.ToString());

    /// <summary>Whether the numbers may have slipped into the wrong columns.</summary>
    private bool IsMisshapen()
    {
        int last = layout.Columns[_columns.Length - 1];
        return (dialect.SplitsOnBlanks && _cells.Count < layout.Width && _cells.Count <= last)
            || (_cells.Count > Math.Max(layout.Width, last + 1) && _cells[last + 1].Length > 0
                && _cells.TrueForAll(cell => NumberParser.TryParse(cell, dialect.DecimalMark, out _)));
    }

    private InvalidDataException Damaged() => new(
        Invariant($"On line {_oddLine?.Line}, {_oddLine?.Fault}. Correct or delete that line; ") +
        "if a second table starts there, give it a file of its own.");
}
