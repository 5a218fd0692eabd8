using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>One column of numbers.</summary>
public sealed class TraceColumn
{
    /// <summary>One value for each row of the table; NaN where the cell has none.</summary>
    private readonly double[] _cells;
    private readonly Lazy<ColumnShape> _shape;

    internal TraceColumn(int number, string name, string unit, double[] cells)
    {
        (Number, Name, Unit, _cells) = (number, name, unit, cells);
        Values = Array.Exists(cells, double.IsNaN) ? Array.FindAll(cells, value => !double.IsNaN(value)) : cells;
        _shape = new(() => new ColumnShape(Values));
    }

    /// <summary>Its place in the file, from 1, counting empty and text columns too.</summary>
    public int Number { get; }

    /// <summary>Its header; empty if it has none.</summary>
    public string Name { get; }

    /// <summary>Its unit as the file writes it; empty if none is given.</summary>
    public string Unit { get; }

    /// <summary>Its numbers, all finite. A sample index counts only the rows that have a number here.</summary>
    public double[] Values { get; }

    /// <summary>What it looks like, judged from its values.</summary>
    public ColumnRole Role => _shape.Value.Role;

    internal double Detail => _shape.Value.Detail;

    /// <summary>How many cells between its first and last number have none.</summary>
    public int GapCount =>
        Array.FindLastIndex(_cells, IsNumber) - Array.FindIndex(_cells, IsNumber) + 1 - Values.Length;

    /// <summary>This column's value at each sample of another; null unless it has them all.</summary>
    public double[]? AlignedWith(TraceColumn other)
    {
        double[] aligned = other.Values.Length == _cells.Length
            ? _cells
            : [.. _cells.Where((_, row) => IsNumber(other._cells[row]))];
        return Array.TrueForAll(aligned, IsNumber) ? aligned : null;
    }

    /// <summary>Its number and name: <c>2 (CH1)</c>.</summary>
    public override string ToString() => Name.Length > 0 ? Invariant($"{Number} ({Name})") : Invariant($"{Number}");

    private static bool IsNumber(double value) => !double.IsNaN(value);
}
