using System.Text.RegularExpressions;

namespace LockPlugin.Traces;

/// <summary>The columns' names and units, and the instrument's settings, from above or beside the data.</summary>
internal sealed class Header
{
    private const int MaxTextLength = 200;

    private const string Unit = @"[pnuµμmkMG]?(?:s|S|V|A|W|Hz)|[Ss]ec(?:onds?)?|[Vv]olts?|dB[mV]?|a\.u\.|Sequence";

    private readonly int[] _columns;

    public Header(Row[] rows, Layout layout, Dialect dialect)
    {
        _columns = layout.Columns;
        Names = [.. _columns.Select(_ => "")];
        Units = [.. Names];
        Row[] above = [.. rows.Take(layout.FirstDataLine)];

        // Some programs put blanks between the titles, and tabs between the numbers.
        foreach (Dialect way in (Dialect[])[dialect, dialect with { Separator = ' ' }])
        {
            if (Names.All(name => name.Length == 0) && (way == dialect || dialect.Separator == '\t'))
            {
                ReadTitles(
                    [.. above.Select(row => Titles(row, way)).Where(cells => cells.Any(cell => cell.Length > 0))],
                    way.SplitsOnBlanks ? layout.Width : null);
            }
        }

        foreach (Row row in above)
        {
            Match pair = Regex.Match(Clean(row.Line), @"^[#%!/\s""]*([^=:,;\t""]+)[""\s]*[=:,;\t][""\s]*([^;\t""]*)");
            Add(pair.Groups[1].Value, pair.Groups[2].Value.TrimEnd(',', ' '));
        }

        foreach (Row row in rows.Skip(layout.FirstDataLine).Take(Layout.SettingRows))
        {
            ReadSettingsBeside(row);
        }
    }

    public string[] Names { get; }

    public string[] Units { get; }

    public Dictionary<string, string> Settings { get; } = new(StringComparer.OrdinalIgnoreCase);

    private static string Clean(string text) => text.Length > MaxTextLength ? text.Substring(0, MaxTextLength) : text;

    private static string[] Titles(Row row, Dialect dialect)
    {
        string line = row.IsComment ? row.Line.Trim().TrimStart('#', '%', '!', '/') : row.Line;
        var cells = new List<Slice>();
        dialect.Split(Slice.Of(line), cells);
        var titles = new List<string>();
        foreach (string cell in cells.Select(cell => Slice.Printable(Clean(cell.ToString()))))
        {
            // "Time (s)" is one title, though blanks separate the columns.
            if (dialect.SplitsOnBlanks && titles.Count > 0 && Regex.IsMatch(cell, @"^[(\[]")
                && !Regex.IsMatch(titles[titles.Count - 1], @"[)\]]$"))
            {
                titles[titles.Count - 1] += " " + cell;
            }
            else
            {
                titles.Add(cell);
            }
        }

        return [.. titles];
    }

    private void ReadTitles(string[][] titles, int? width)
    {
        // The first title may be empty, as over pandas' index.
        bool Fits(string[] cells) =>
            (width ?? cells.Length) == cells.Length && cells.Length > _columns[_columns.Length - 1]
            && 2 * _columns.Count(column => cells[column].Length > 0) + (cells[0].Length == 0 ? 1 : 0)
                > _columns.Length;
        bool AreUnits(string[] cells) =>
            _columns.All(column => Regex.IsMatch(cells[column], $@"^(?:[(\[].*[)\]]|{Unit})?$"));

        // A row of names, perhaps with one of units below it.
        string[][] last = [.. Enumerable.Reverse(titles).Take(2).TakeWhile(Fits)];
        string[]? units = last.Length == 2 && AreUnits(last[0]) ? last[0] : null;
        string[]? names = units is null ? last.FirstOrDefault() : last[1];
        for (int i = 0; names is not null && i < _columns.Length; i++)
        {
            Names[i] = names[_columns[i]];
            Units[i] = units?[_columns[i]].Trim('(', ')', '[', ']')
                ?? Regex.Match(Names[i], $@"(?:^|[(\[_/ ])({Unit})[)\]]?$").Groups[1].Value;
        }

        // Rigol puts a setting's name in the first row, and its value below.
        for (int i = _columns[_columns.Length - 1] + 1; i < Math.Min(names?.Length ?? 0, units?.Length ?? 0); i++)
        {
            Add(names![i], units![i]);
        }
    }

    private void ReadSettingsBeside(Row row)
    {
        for (int cell = 0; cell < _columns[_columns.Length - 1]; cell++)
        {
            if (!row.IsText(cell) || Array.IndexOf(_columns, cell + 1) >= 0)
            {
                continue;
            }

            (string key, string value) = (row.Text(cell), Slice.Printable(Clean(row.Text(++cell))));
            Add(key, value);

            // The settings describe the next two columns: time, then the channel.
            int time = Array.FindIndex(_columns, column => column > cell);
            (string[]? target, int index) = key switch
            {
                "Source" => (Names, time + 1),
                "Vertical Units" => (Units, time + 1),
                "Horizontal Units" => (Units, time),
                _ => (null, 0),
            };
            if (target is not null && time >= 0 && index < _columns.Length)
            {
                target[index] = value;
            }
        }
    }

    private void Add(string key, string value)
    {
        key = key.Trim();
        if (key.Length > 0 && value.Length > 0 && !Settings.ContainsKey(key))
        {
            Settings[key] = Slice.Printable(value);
        }
    }
}
