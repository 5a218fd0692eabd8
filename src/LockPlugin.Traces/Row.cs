namespace LockPlugin.Traces;

/// <summary>One of a file's first lines, split and parsed, from which the layout is judged.</summary>
internal sealed class Row
{
    private readonly double?[] _values;

    public Row(string line, Dialect dialect)
    {
        var text = Slice.Of(line);
        Line = line;
        IsComment = Dialect.IsComment(text);
        if (!IsComment)
        {
            dialect.Split(text, Cells);
        }

        _values = new double?[Cells.Count];
        for (int i = 0; i < _values.Length; i++)
        {
            _values[i] = NumberParser.TryParse(Cells[i], dialect.DecimalMark, out double value) ? value : null;
            NumberCount += IsNumber(i) ? 1 : 0;
        }

        IsEmpty = Cells.TrueForAll(cell => cell.Length == 0);
    }

    public string Line { get; }

    /// <summary>The cells; none in a comment.</summary>
    public List<Slice> Cells { get; } = [];

    public bool IsComment { get; }

    /// <summary>Whether it is blank, a comment, or only separators.</summary>
    public bool IsEmpty { get; }

    public int NumberCount { get; }

    public string Text(int column) => column < Cells.Count ? Cells[column].ToString() : "";

    public double Value(int column) => column < _values.Length ? _values[column] ?? double.NaN : double.NaN;

    public bool IsNumber(int column) => !double.IsNaN(Value(column));

    public bool IsText(int column) => column < _values.Length && _values[column] is null;
}
