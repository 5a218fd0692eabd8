using System.Text.RegularExpressions;

namespace LockPlugin.Traces;

/// <summary>Finds the separator and decimal mark: the pair under which most of a file's digits are numbers.</summary>
internal static class DialectSniffer
{
    private const int SampleLines = 200;
    private const int SampleChars = 1 << 16;

    private static readonly Dialect Commas = new(',', '.');
    private static readonly Dialect OneColumn = new(';', ',');

    /// <summary>In order of preference, where they read a file equally well.</summary>
    private static readonly Dialect[] Dialects =
    [
        new('\t', '.'), Commas, new(';', '.'), new('|', '.'), new(' ', '.'),
        new('\t', ','), OneColumn, new('|', ','), new(' ', ','),
    ];

    public static Dialect Detect(List<string> head)
    {
        string[] lines = [.. head.Where(line => line.Any(char.IsDigit) && !Dialect.IsComment(Slice.Of(line)))];
        if (lines.Length == 0)
        {
            throw new InvalidDataException(
                head.TrueForAll(string.IsNullOrWhiteSpace) ? "The file is empty." : "The file has no rows of numbers.");
        }

        // The later lines are past the preamble.
        int step = Math.Max(1, Math.Max(lines.Length / SampleLines, lines.Sum(line => line.Length) / SampleChars) / 2);
        string[] sample = [.. lines.Skip(lines.Length / 2).Where((_, i) => i % step == 0)];
        Dialect best = Dialects.OrderByDescending(dialect => DigitsRead(sample, dialect))
            .ThenByDescending(
                dialect => dialect.Separator is '\t' or ';' && sample.All(line => line.Contains(dialect.Separator)))
            .First();
        if (best == Dialects[0] && !sample.Any(line => line.Contains('\t')))
        {
            // One column: only its preamble has separators.
            return Commas;
        }

        return best == Commas && !sample.Any(line => line.Contains('.')) ? SettleCommas(head, sample) : best;
    }

    private static int DigitsRead(string[] sample, Dialect dialect) =>
        sample.Select(line => new Row(line, dialect))
            .Sum(row => row.Cells.Where((_, i) => row.IsNumber(i)).Sum(cell => cell.ToString().Count(char.IsDigit)));

    /// <summary>With no decimal point in sight, <c>12,5</c> could be one number or two.</summary>
    private static Dialect SettleCommas(List<string> head, string[] sample)
    {
        Row[] rows = [.. sample.Select(line => new Row(line, Commas)).Where(row => row.NumberCount > 1)];

        // Nobody writes the whole number 05, but decimals start that way.
        bool fractions = rows.Any(row => Enumerable.Range(1, row.Cells.Count - 1).Any(
            i => Regex.IsMatch(row.Text(i), @"^0\d") && !Regex.IsMatch(row.Text(i - 1), @"^[-+]?0\d|[^-+\d]|^$")));
        if (rows.Length == 0 || !rows.All(row => Regex.IsMatch(row.Line, @"^\s*[-+]?\d+,\d+([eE][-+]?\d+)?\s*$")))
        {
            return !fractions ? Commas : throw new InvalidDataException(
                $"Commas seem to mark both decimals and columns, as in {Slice.Of(rows[0].Line).Quote()}. " +
                "Save the file with decimal points, or with semicolons between the columns.");
        }

        Row? title = head.Select(line => new Row(line, Commas)).TakeWhile(row => row.NumberCount < 2)
            .LastOrDefault(row => !row.IsEmpty);
        bool counts = rows.Skip(1).Select((row, i) => row.Value(0) > rows[i].Value(0)).All(rises => rises);
        if (fractions || rows.Any(row => row.Text(0) == "-0"))
        {
            return OneColumn;
        }

        return counts || title?.Cells.Count == 2 ? Commas
            : title is not null ? OneColumn
            : throw new InvalidDataException(
                $"{Slice.Of(rows[0].Line).Quote()} could be two columns, or one with a decimal comma. " +
                "Add a header row that names each column.");
    }
}
