using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>Yields lines that end in LF, CR, CRLF or CRCRLF. A line is valid until the next is read.</summary>
internal sealed class LineReader(TextReader reader)
{
    /// <summary>Room for a trace saved as one row.</summary>
    private const int MaxLineChars = 1 << 22;

    private char[] buffer = new char[TextSource.BlockSize];
    private int position;
    private int filled;
    private bool drained;

    public Slice Line { get; private set; }

    /// <summary>The current line's number, from 1.</summary>
    public int Number { get; private set; }

    public bool MoveNext()
    {
        // A line end is at most three characters, and all of them must be in view.
        int end = FindEnd();
        while (end + 2 >= filled && !drained)
        {
            Refill();
            end = FindEnd();
        }

        if (position == filled)
        {
            return false;
        }

        Line = new(buffer, position, end);
        Number++;
        int ending = Is(end, '\r') && Is(end + 1, '\n') ? 2
            : Is(end, '\r') && Is(end + 1, '\r') && Is(end + 2, '\n') ? 3
            : 1;
        position = Math.Min(filled, end + ending);
        return true;
    }

    private bool Is(int at, char c) => at < filled && buffer[at] == c;

    private int FindEnd()
    {
#if NET
        int found = buffer.AsSpan(position, filled - position).IndexOfAny('\n', '\r');
        return found < 0 ? filled : position + found;
#else
        int end = position;
        while (end < filled && buffer[end] is not ('\n' or '\r'))
        {
            end++;
        }

        return end;
#endif
    }

    private void Refill()
    {
        Array.Copy(buffer, position, buffer, 0, filled - position);
        (filled, position) = (filled - position, 0);
        if (filled >= MaxLineChars)
        {
            throw new InvalidDataException(Invariant(
                $"Line {Number + 1} is past the limit of {MaxLineChars:N0} characters. Save one sample a line."));
        }

        if (filled == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        int count = reader.ReadBlock(buffer, filled, buffer.Length - filled);
        filled += count;
        drained = count == 0;
    }
}
