using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>Reads a text file of numbers, in whatever layout an instrument or a person saved it.</summary>
public static class TraceFile
{
    /// <summary>The most lines that a file may have.</summary>
    internal const int MaxLines = 25_000_000;

    /// <summary>The most rows times columns, which take 800 MB.</summary>
    internal const int MaxValues = 100_000_000;

    internal const long MaxBytes = 2L << 30;

    /// <summary>A pipe cannot be read twice, so it is held in memory.</summary>
    private const int MaxPipedBytes = 256 << 20;

    /// <summary>Reads a file of up to 25 million lines, 100 million values and 2 GiB.</summary>
    /// <exception cref="InvalidDataException">
    /// It is missing, too large, damaged or ambiguous. The message names the file and the cause.
    /// </exception>
    public static TraceTable Read(string path)
    {
        try
        {
            using Stream stream = Open(path);
            return Read(stream, path);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    internal static TraceTable Read(Stream stream, string name)
    {
        if (stream.Length > MaxBytes)
        {
            throw TooLarge(Invariant($"{MaxBytes >> 30} GiB"));
        }

        var text = new TextSource(stream);
        int lineCount = text.CountLines(MaxLines);
        if (lineCount > MaxLines)
        {
            throw TooLarge(Invariant($"{MaxLines:N0} lines"));
        }

        List<string> head = text.Head();
        Dialect dialect = DialectSniffer.Detect(head);
        Row[] rows = [.. head.Select(line => new Row(line, dialect))];
        if (SidewaysTable.TryRead(name, rows, lineCount) is { } sideways)
        {
            return sideways;
        }

        var layout = new Layout(rows, dialect);
        int capacity = lineCount - layout.FirstDataLine;
        if ((long)capacity * layout.Columns.Length > MaxValues)
        {
            throw TooLarge(Invariant($"{MaxValues:N0} values"));
        }

        var body = new BodyReader(layout, dialect, capacity);
        double[][] values = body.Read(text.Lines());
        var header = new Header(rows, layout, dialect);
        return new TraceTable(
            name,
            [.. layout.Columns.Select((at, i) => new TraceColumn(at + 1, header.Names[i], header.Units[i], values[i]))],
            header.Settings,
            [.. layout.Notes, .. body.Notes]);
    }

    private static Stream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InvalidDataException(Directory.Exists(path) ? "This is a folder, not a file." : "No such file.");
        }

        // Excel and scope software keep their files open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            var copy = new MemoryStream();
            byte[] buffer = new byte[TextSource.BlockSize];
            for (int count; (count = file.Read(buffer, 0, buffer.Length)) > 0;)
            {
                copy.Write(buffer, 0, count);
                if (copy.Length > MaxPipedBytes)
                {
                    throw TooLarge(Invariant($"{MaxPipedBytes >> 20} MiB from a pipe"));
                }
            }

            return copy;
        }
    }

    private static InvalidDataException TooLarge(string limit) =>
        new($"The file is past the limit of {limit}. Save fewer points or channels.");
}
