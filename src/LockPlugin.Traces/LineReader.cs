using static System.FormattableString;

namespace LockPlugin.Traces;

/// <summary>Yields lines that end in LF, CR, CRLF or CRCRLF. A line is valid until the next is read.</summary>
internal sealed class LineReader(TextReader reader)
{
    /// <summary>Room for a trace saved as one row.</summary>
    private const int MaxLineChars = 1 << 22;

    private char[] _buffer = new char[TextSource.BlockSize];
    private int _position;
    private int _filled;
    private bool _drained;

    public Slice Line { get; private set; }

    /// <summary>The current line's number, from 1.</summary>
    public int Number { get; private set; }

    public bool MoveNext()
    {
        // A line end is at most three characters, and all of them must be in view.
        int end = FindEnd();
        while (end + 2 >= _filled && !_drained)
        {
            Refill();
            end = FindEnd();
        }

        if (_position == _filled)
        {
            return false;
        }

        Line = new(_buffer, _position, end);
        Number++;
        int ending = Is(end, '\r') && Is(end + 1, '\n') ? 2
            : Is(end, '\r') && Is(end + 1, '\r') && Is(end + 2, '\n') ? 3
            : 1;
        _position = Math.Min(_filled, end + ending);
        return true;
    }

    private bool Is(int at, char c) => at < _filled && _buffer[at] == c;

    private int FindEnd()
    {
#if NET
        int found = _buffer.AsSpan(_position, _filled - _position).IndexOfAny('\n', '\r');
        return found < 0 ? _filled : _position + found;
#else
        int end = _position;
        while (end < _filled && _buffer[end] is not ('\n' or '\r'))
        {
            end++;
        }

        return end;
#endif
    }

    private void Refill()
    {
        Array.Copy(_buffer, _position, _buffer, 0, _filled - _position);
        (_filled, _position) = (_filled - _position, 0);
        if (_filled >= MaxLineChars)
        {
            throw new InvalidDataException(Invariant(
                $"Line {Number + 1} is past the limit of {MaxLineChars:N0} characters. Save one sample a line."));
        }

        if (_filled == _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * _buffer.Length);
        }

        int count = reader.ReadBlock(_buffer, _filled, _buffer.Length - _filled);
        _filled += count;
        _drained = count == 0;
    }
}
