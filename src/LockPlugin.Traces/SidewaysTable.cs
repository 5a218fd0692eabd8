namespace LockPlugin.Traces;

/// <summary>Reads files that hold each channel as one long row.</summary>
internal static class SidewaysTable
{
    private const int MaxChannels = 16;
    private const int MinSamples = 64;

    /// <summary>The table, with the rows as its columns; null if the file is not of this kind.</summary>
    public static TraceTable? TryRead(string name, Row[] rows, int lineCount)
    {
        Row[] channels = [.. rows.Where(row => row.NumberCount >= MinSamples)];
        if (channels.Length is 0 or > MaxChannels || rows.Count(row => row.NumberCount > 0) >= MinSamples)
        {
            return null;
        }

        if (rows.Length < lineCount)
        {
            throw new InvalidDataException("The rows are too long to be read as channels. Save one sample a line.");
        }

        int length = channels.Max(row => row.Cells.Count);
        int first = channels.Any(row => row.IsText(0)) ? 1 : 0;
        TraceColumn ToColumn(Row row, int index)
        {
            int[] cells = [.. Enumerable.Range(first, length - first)];
            return cells.Where(row.IsText).Select(cell => row.Cells[cell].Quote()).FirstOrDefault() is { } text
                ? throw new InvalidDataException($"On line {Array.IndexOf(rows, row) + 1}, {text} is not a number.")
                : new(index + 1, row.IsText(0) ? Slice.Printable(row.Text(0)) : "", "", [.. cells.Select(row.Value)]);
        }

        return new(name, [.. channels.Select(ToColumn)], [], ["Each long row was read as a column."]);
    }
}
