using System.Globalization;
using System.Text.RegularExpressions;

namespace LockPlugin.Traces;

/// <summary>The columns of numbers in a trace file.</summary>
public sealed class TraceTable
{
    private const int ListedColumns = 12;

    private readonly string _path;

    internal TraceTable(string path, TraceColumn[] columns, Dictionary<string, string> settings, string[] notes)
    {
        (_path, Settings, Notes) = (path, settings, notes);
        Columns = [.. columns.Where(column => column.Values.Length > 0)];
        if (Columns.Count == 0)
        {
            throw new InvalidDataException(string.Join(" ", ["The file has no columns of numbers.", .. notes]));
        }
    }

    /// <summary>The columns that hold numbers, from left to right. There is at least one.</summary>
    public IReadOnlyList<TraceColumn> Columns { get; }

    /// <summary>
    /// What the file states above or beside its data, such as <c>Sample Interval</c>. Keys ignore case.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>What was skipped or joined, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The column with that number from 1, or that header. Null: the likeliest signal.</summary>
    /// <exception cref="InvalidDataException">
    /// There is none, or more than one; the message lists the columns.
    /// </exception>
    public TraceColumn Column(string? nameOrNumber = null)
    {
        if (nameOrNumber is null)
        {
            return Signals() is [var first, ..] ? first : throw Refuse("No column looks like a signal, so name one.");
        }

        string wanted = nameOrNumber.Trim();
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        Func<TraceColumn, bool>[] tests = isNumber
            ? [column => column.Number == number]
            :
            [
                column => column.Name == wanted,
                column => Plain(column.Name) == Plain(wanted),
                column => Plain(Regex.Replace(column.Name, @"[(\[].*| in \S+$", "")) == Plain(wanted),
            ];
        string quoted = Slice.Of(wanted).Quote();
        return tests.Select(test => Columns.Where(test).ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] when wanted.Length > 0 => only,
            [_, _, ..] => throw Refuse($"Several columns are named {quoted}, so give a number."),
            _ => throw Refuse($"There is no column {quoted} with numbers in it."),
        };
    }

    /// <summary>The columns that could be a spectrum, the likeliest first.</summary>
    public IReadOnlyList<TraceColumn> Signals()
    {
        TraceColumn[] signals = [.. Columns.Where(column => column.Role == ColumnRole.Signal)];
        IEnumerable<TraceColumn> candidates = signals.Length > 0
            ? signals
            : Columns.Where(column => column.Role != ColumnRole.Axis && (Columns.Count == 1 || column != Columns[0]));
        return [.. candidates.OrderByDescending(column => Regex.IsMatch(column.Name, @"^(?i)err(or)?([\W_]|$)"))
            .ThenByDescending(column => column.Detail)];
    }

    /// <summary>The number that the first of these settings to be present starts with; else null.</summary>
    public double? NumericSetting(params string[] keys) =>
        keys.Select(key => Settings.TryGetValue(key, out string? text) ? NumberParser.Leading(text) : null)
            .FirstOrDefault(value => value is not null);

    private static string Plain(string name) =>
        new([.. name.Where(c => !char.IsWhiteSpace(c) && c != '_').Select(char.ToUpperInvariant)]);

    private InvalidDataException Refuse(string cause) => new(
        $"{_path}: {cause} Columns with numbers: {string.Join(", ", Columns.Take(ListedColumns))}" +
        (Columns.Count > ListedColumns ? " and more." : "."));
}
