using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>One column of numbers.</summary>
public sealed class TraceColumn
{
    /// <summary>One value for each row of the table; NaN where the cell has none.</summary>
    private readonly double[] cells;
    private readonly Lazy<ColumnShape> shape;

    internal TraceColumn(int number, string name, string unit, double[] cells)
    {
        (Number, Name, Unit, this.cells) = (number, name, unit, cells);
        Values = Array.Exists(cells, double.IsNaN) ? Array.FindAll(cells, value => !double.IsNaN(value)) : cells;
        shape = new(() => new ColumnShape(Values));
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
    public ColumnRole Role => shape.Value.Role;

    internal double Detail => shape.Value.Detail;

    /// <summary>How many cells between its first and last number have none.</summary>
    public int GapCount => Array.FindLastIndex(cells, IsNumber) - Array.FindIndex(cells, IsNumber) + 1 - Values.Length;

    /// <summary>This column's value at each sample of another; null unless it has them all.</summary>
    public double[]? AlignedWith(TraceColumn other)
    {
        double[] aligned = other.Values.Length == cells.Length
            ? cells
            : [.. cells.Where((_, row) => IsNumber(other.cells[row]))];
        return Array.TrueForAll(aligned, IsNumber) ? aligned : null;
    }

    /// <summary>Its number and name: <c>2 (CH1)</c>.</summary>
    public override string ToString() => Name.Length > 0 ? Invariant($"{Number} ({Name})") : Invariant($"{Number}");

    private static bool IsNumber(double value) => !double.IsNaN(value);
}
