using System.Text.RegularExpressions;
using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>Where the data starts, and which columns hold it.</summary>
internal sealed class Layout
{
    /// <summary>Tektronix and Siglent list their settings beside this many rows of data, at most.</summary>
    public const int SettingRows = 32;

    private const int MaxColumns = 1000;

    /// <summary>Preambles have rows of numbers too, but not this many in a row.</summary>
    private const int DataRun = 6;

    public Layout(Row[] rows, Dialect dialect)
    {
        Row[] numeric = [.. rows.Where(row => row.NumberCount > 0)];
        Row[] late = [.. numeric.Skip(numeric.Length / 2)];
        Width = late.Length == 0 ? 0 : late.Select(row => row.Cells.Count).OrderBy(n => n).ElementAt(late.Length / 2);
        if (Width > MaxColumns)
        {
            throw new InvalidDataException(Invariant($"The file is past the limit of {MaxColumns} columns."));
        }

        int[] main = [.. Enumerable.Range(0, Width).Where(i => 2 * late.Count(row => row.IsNumber(i)) > late.Length)];
        FirstDataLine = FindStart(rows, main, dialect);
        Row[] data = [.. rows.Skip(FirstDataLine).Where(row => row.NumberCount > 0)];
        int widest = Math.Min(MaxColumns, data.Max(row => row.Cells.Count));
        Columns = [.. Enumerable.Range(0, widest).Where(i => main.Contains(i) || IsShortColumn(data, i))];
        Row[] above = [.. rows.Take(FirstDataLine)];
        HeaderLine = above.LastOrDefault(row => !row.IsEmpty)?.Line;
        PreambleKeys = [.. above.Where(row => row.IsText(0)).Select(row => row.Text(0))];
        CheckSkipped(above, main);
        Array.ForEach(Columns, column => CheckGrouping(data, column));
    }

    /// <summary>The index, from 0, of the first line of data.</summary>
    public int FirstDataLine { get; }

    /// <summary>The indices, from 0, of the columns that hold data.</summary>
    public int[] Columns { get; }

    /// <summary>How many cells a row of data usually has.</summary>
    public int Width { get; }

    /// <summary>The last line of text above the data.</summary>
    public string? HeaderLine { get; }

    /// <summary>The words that start the lines above the data.</summary>
    public HashSet<string> PreambleKeys { get; }

    public List<string> Notes { get; } = [];

    private static bool IsShortColumn(Row[] data, int column)
    {
        int numbers = data.Count(row => row.IsNumber(column));
        return numbers >= SettingRows && numbers > 4 * data.Count(row => row.IsText(column));
    }

    /// <summary>Among whole numbers, <c>1.068</c> is more likely a thousand than one.</summary>
    private static void CheckGrouping(Row[] data, int column)
    {
        string[] cells = [.. data.Where(row => row.IsNumber(column)).Select(row => row.Text(column))];
        string[] marked = [.. cells.Where(cell => cell.IndexOfAny(['.', ',']) >= 0)];
        if (marked.Length > 0 && marked.All(cell => Regex.IsMatch(cell, @"^[-+]?[1-9]\d?\d?[.,]\d{3}$"))
            && cells.Except(marked).Count() >= DataRun)
        {
            throw new InvalidDataException(
                Invariant($"In column {column + 1}, \"{marked[0]}\" stands among whole numbers, ") +
                "so its mark may group thousands. Save the file without digit grouping.");
        }
    }

    private static int FindStart(Row[] rows, int[] main, Dialect dialect)
    {
        int[] filled = [.. Enumerable.Range(0, rows.Length).Where(i => !rows[i].IsEmpty)];
        for (int i = 0; main.Length > 0 && i + 1 < filled.Length; i++)
        {
            Row row = rows[filled[i]];
            Row[] run = [.. filled.Skip(i).Take(DataRun).Select(at => rows[at])];
            bool complete = row.Cells.Count > main[main.Length - 1] && main.Any(row.IsNumber) && !main.Any(row.IsText);
            if (complete && run.All(next => main.Any(next.IsNumber) || !HasText(next)) && !IsNumberedHeader(row, run[1])
                && !main.Any(column => HasUnit(row, column) && run[1].IsNumber(column) && !HasUnit(run[1], column))
                && !(dialect.SplitsOnBlanks && row.IsText(0) && !run[1].IsText(0)))
            {
                return filled[i];
            }
        }

        throw new InvalidDataException("The file has no columns of numbers.");
    }

    /// <summary>A header such as <c>5 mW, 10 mW</c> has units where the data has none.</summary>
    private static bool HasUnit(Row row, int column) =>
        row.IsNumber(column) && row.Text(column) is [.., 'V' or 's' or 'z' or 'A' or 'W'];

    private static bool HasText(Row row) => Enumerable.Range(0, row.Cells.Count).Any(row.IsText);

    /// <summary>pandas names columns 0, 1, 2 unless told otherwise, after an empty cell for its index.</summary>
    private static bool IsNumberedHeader(Row row, Row next)
    {
        string[] names = [.. row.Cells.Select(cell => cell.ToString()).SkipWhile(name => name.Length == 0)];
        return names.Select((name, i) => name == Invariant($"{i}")).All(numbered => numbered)
            && (names.Length < row.Cells.Count
                || (names.Length > 1 && Enumerable.Range(0, names.Length).Any(i => next.Value(i) % 1 != 0)));
    }

    /// <summary>
    /// A damaged row among the first few looks like the end of a preamble, and must not pass for one unseen.
    /// </summary>
    private void CheckSkipped(Row[] above, int[] main)
    {
        bool LooksLikeData(Row row) => row.Cells.Count == Width && main.All(i => row.IsNumber(i)
            || (main.Length > 1 && row.IsNumber(main[0]))
            || Regex.IsMatch(row.Text(i), @"(?<![\w.])\d+[.,]\d"));
        int skipped = Array.FindIndex(above, LooksLikeData);
        if (skipped >= 0)
        {
            Notes.Add(
                Invariant($"Line {skipped + 1}, {Slice.Of(above[skipped].Line).Quote()}, was taken as a header; ") +
                Invariant($"the data starts on line {FirstDataLine + 1}."));
        }
    }
}
