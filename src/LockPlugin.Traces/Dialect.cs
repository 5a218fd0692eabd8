namespace LockPlugin.Traces;

/// <summary>
/// How a file separates cells and writes decimals. A space as separator stands for any run of blanks.
/// </summary>
internal readonly record struct Dialect(char Separator, char DecimalMark)
{
    public bool SplitsOnBlanks => Separator == ' ';

    /// <summary>Whether the line is a remark, as gnuplot, NumPy, MATLAB and Moku write them.</summary>
    public static bool IsComment(Slice line)
    {
        line = line.Trim();
        return line.Length > 0 && line.Chars[line.Start] is '#' or '%' or '!' or '/' && !StartsWithExcelError(line);
    }

    /// <summary>Fills <paramref name="cells"/> with the line's cells, trimmed and unquoted.</summary>
    public void Split(Slice line, List<Slice> cells)
    {
        cells.Clear();
        line = Unwrap(line);
        (char[] chars, int at, int end) = (line.Chars, line.Start, line.End);
        while (true)
        {
            while (at < end && Slice.IsBlank(chars[at]) && (SplitsOnBlanks || chars[at] != Separator))
            {
                at++;
            }

            if (at == end && SplitsOnBlanks)
            {
                return;
            }

            int start = at;
            int closing = at < end && chars[at] == '"' ? Array.IndexOf(chars, '"', at + 1, end - at - 1) : -1;
            at = FindSeparator(chars, Math.Max(at, closing), end);
            cells.Add(Unquote(new Slice(chars, start, at).Trim()));
            if (at++ == end)
            {
                return;
            }
        }
    }

    private int FindSeparator(char[] chars, int at, int end)
    {
        char separator = Separator;
        while (at < end && (separator == ' ' ? !Slice.IsBlank(chars[at]) : chars[at] != separator))
        {
            at++;
        }

        return at;
    }

    private static bool StartsWithExcelError(Slice line) =>
        line.Length > 3 && new string(line.Chars, line.Start, 4) is "#N/A" or "#DIV" or "#NUM" or "#VAL" or "#REF";

    /// <summary>
    /// Red Pitaya sends <c>{1,2,3}</c> and Python prints <c>[1, 2, 3]</c>.
    /// Excel quotes a whole row that it did not split.
    /// </summary>
    private static Slice Unwrap(Slice line)
    {
        if (line.Length < 3)
        {
            return line;
        }

        var inner = new Slice(line.Chars, line.Start + 1, line.End - 1);
        bool Holds(char c) => Array.IndexOf(inner.Chars, c, inner.Start, inner.Length) >= 0;
        return (line.Chars[line.Start], line.Chars[line.End - 1]) switch
        {
            ('{', '}') or ('[', ']') or ('(', ')') when !Holds(line.Chars[line.Start]) => inner,
            ('"', '"') when !Holds('"') && (Holds('.') || Holds(';')) => inner,
            _ => line,
        };
    }

    private static Slice Unquote(Slice cell) =>
        cell.Length > 1 && cell.Chars[cell.Start] is '"' or '\'' && cell.Chars[cell.End - 1] == cell.Chars[cell.Start]
            ? new Slice(cell.Chars, cell.Start + 1, cell.End - 1).Trim()
            : cell;
}
