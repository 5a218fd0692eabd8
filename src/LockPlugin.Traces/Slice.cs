namespace LockPlugin.Traces;

/// <summary>A stretch of a character buffer, so that millions of cells are read without allocating.</summary>
internal readonly struct Slice(char[] chars, int start, int end)
{
    private const int QuotedLength = 40;

    public char[] Chars => chars;

    public int Start => start;

    public int End => end;

    public int Length => end - start;

    public static Slice Of(string text) => new(text.ToCharArray(), 0, text.Length);

    /// <summary>
    /// Space of any kind, or what editors and instruments leave behind: NUL, Ctrl-Z, zero-width marks.
    /// </summary>
    public static bool IsBlank(char c) =>
        c <= ' ' || (c > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F'));

    public Slice Trim()
    {
        (int from, int to) = (start, end);
        while (from < to && IsBlank(chars[from]))
        {
            from++;
        }

        while (to > from && IsBlank(chars[to - 1]))
        {
            to--;
        }

        return new(chars, from, to);
    }

    /// <summary>The text, short and printable enough for a message.</summary>
    public string Quote() =>
        $"\"{Printable(new(chars, start, Math.Min(Length, QuotedLength)))}{(Length > QuotedLength ? "..." : "")}\"";

    /// <summary>A file's text reaches terminals, so it loses its control characters.</summary>
    public static string Printable(string text) => new([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);

    public override string ToString() => new(chars, start, Length);
}
