using System.Text;

namespace LockPlugin.Traces;

/// <summary>A seekable stream as text: finds its encoding, and reads it from the start as often as needed.</summary>
internal sealed class TextSource
{
    public const int BlockSize = 1 << 16;

    /// <summary>The layout is judged from this much: far more than any instrument's preamble.</summary>
    private const int HeadLines = 3000;
    private const int HeadChars = 1 << 20;

    private const int Latin1CodePage = 28591;

    private static readonly string[] ByteOrderMarks =
        ["\u00EF\u00BB\u00BF", "\u00FF\u00FE", "\u00FE\u00FF", "\0\0\u00FE\u00FF"];

    private static readonly (string Start, string What)[] BinaryFormats =
    [
        ("PK\u0003\u0004", "a zip archive or an Excel workbook"),
        ("\u00D0\u00CF\u0011\u00E0", "an Excel workbook"),
        ("\u001F\u008B", "gzip-compressed"),
        ("\u0089HDF", "an HDF5 file"),
        ("\u0093NUMPY", "a NumPy array"),
        ("MATLAB 5", "a MATLAB file"),
        ("TDSm", "a TDMS file"),
        ("\u0089PNG", "a picture"),
        ("\u00FF\u00D8\u00FF", "a picture"),
    ];

    private readonly Stream _stream;
    private readonly Encoding _encoding;

    public TextSource(Stream stream)
    {
        _stream = stream;
        stream.Position = 0;
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        _encoding = DetectEncoding(reader.ReadBytes(BlockSize));
    }

    public LineReader Lines()
    {
        _stream.Position = 0;
        return new(
            new StreamReader(_stream, _encoding, detectEncodingFromByteOrderMarks: true, BlockSize, leaveOpen: true));
    }

    /// <summary>Counts lines, giving up just past <paramref name="limit"/>.</summary>
    public int CountLines(int limit)
    {
        int count = 0;
        for (LineReader lines = Lines(); count <= limit && lines.MoveNext();)
        {
            count++;
        }

        return count;
    }

    public List<string> Head()
    {
        var head = new List<string>();
        LineReader lines = Lines();
        for (int chars = 0; head.Count < HeadLines && chars < HeadChars && lines.MoveNext(); chars += lines.Line.Length)
        {
            head.Add(lines.Line.ToString());
        }

        return head;
    }

    private static Encoding DetectEncoding(byte[] start)
    {
        Encoding latin1 = Encoding.GetEncoding(Latin1CodePage);
        string bytes = latin1.GetString(start);
        bool Starts(string mark) => bytes.StartsWith(mark, StringComparison.Ordinal);
        if (ByteOrderMarks.Any(Starts))
        {
            // StreamReader follows the byte-order mark.
            return Encoding.UTF8;
        }

        // Instruments pad a file's end with zeros, which say nothing about the text.
        bytes = bytes.TrimEnd('\0');
        string? binary = BinaryFormats.FirstOrDefault(format => Starts(format.Start)).What;
        int Zeros(int parity) => bytes.Where((c, i) => c == 0 && i % 2 == parity).Count();
        (int even, int odd) = (Zeros(0), Zeros(1));
        if (binary is null && Math.Max(even, odd) > bytes.Length * 0.45 && Math.Min(even, odd) < bytes.Length * 0.01)
        {
            return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        if (binary is not null || bytes.Count(c => c < '\t' || c is > '\r' and < ' ') > 2 + (bytes.Length / 20))
        {
            throw new InvalidDataException($"The file is {binary ?? "binary"}, not text. Export the trace as CSV.");
        }

        // Digits are the same in every legacy code page, so a wrong guess can only garble a column's name.
        return Encoding.UTF8.GetString(start).TrimEnd('\uFFFD').Contains('\uFFFD') ? latin1 : Encoding.UTF8;
    }
}
