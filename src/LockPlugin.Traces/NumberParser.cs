using System.Text.RegularExpressions;

namespace LockPlugin.Traces;

/// <summary>
/// Reads a cell as a number, to within a rounding error, without allocating and whatever the culture.
/// </summary>
internal static class NumberParser
{
    /// <summary>SCPI instruments write 9.9E37 for an overload and 9.91E37 for no reading.</summary>
    private const double Overload = 9.8e37;

    /// <summary>One more digit would overflow a 64-bit mantissa.</summary>
    private const long FullMantissa = long.MaxValue / 10 - 1;

    private const int ExponentCap = 9999;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static readonly double[] Powers = [.. Enumerable.Range(0, 23).Select(power => Math.Pow(10, power))];

    private static readonly HashSet<string> NoValueWords = new(
        [
            "nan", "inf", "infinity", "∞", "na", "n/a", "null", "none", "-", "--", "?", "—", "–",
            "#n/a", "#div/0!", "#num!", "#value!", "#ref!", "1.#inf", "1.#ind", "1.#qnan",
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>False for text. A cell that is empty, or says that it has no value, gives true and NaN.</summary>
    public static bool TryParse(Slice cell, char decimalMark, out double value)
    {
        if (!TryParseDigits(cell, decimalMark, out value))
        {
            if (cell.Length == 0 || (cell.Length < 10 && NoValueWords.Contains(WithoutSign(cell))))
            {
                value = double.NaN;
            }
            else if (DressedNumber.Undress(cell, decimalMark) is var (digits, factor)
                && TryParseDigits(digits, decimalMark, out value))
            {
                value *= factor;
            }
            else
            {
                value = double.NaN;
                return false;
            }
        }

        value = Math.Abs(value) < Overload ? value : double.NaN;
        return true;
    }

    /// <summary>A setting's value, which may use either decimal mark and be followed by a unit; else null.</summary>
    public static double? Leading(string text)
    {
        string number = Regex.Match(text, @"^\s*[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?").Value.Trim().Replace(',', '.');
        return TryParseDigits(Slice.Of(number), '.', out double value) ? value : null;
    }

    private static string WithoutSign(Slice cell) =>
        cell.Length > 1 && IsSign(cell.Chars[cell.Start]) ? cell.ToString().Substring(1) : cell.ToString();

    private static bool IsSign(char c) => c is '-' or '+' or '−' or '–';

    private static bool TryParseDigits(Slice cell, char decimalMark, out double value)
    {
        (char[] chars, int at, int end) = (cell.Chars, cell.Start, cell.End);
        bool negative = at < end && IsSign(chars[at]) && chars[at++] != '+';
        (long mantissa, int exponent, int digits, bool fraction) = (0, 0, 0, false);
        for (; at < end; at++)
        {
            int digit = chars[at] - '0';
            if (digit is >= 0 and <= 9)
            {
                digits++;
                bool fits = mantissa < FullMantissa;
                mantissa = fits ? (10 * mantissa) + digit : mantissa;
                exponent += (fits ? 0 : 1) - (fraction ? 1 : 0);
            }
            else if (chars[at] == decimalMark && !fraction && (decimalMark == '.' || (digits > 0 && at + 1 < end)))
            {
                fraction = true;
            }
            else
            {
                break;
            }
        }

        int power = 0;
        if (digits == 0 || (at < end && !TryParseExponent(chars, at, end, out power)))
        {
            value = 0;
            return false;
        }

        exponent += power;
        double size = mantissa == 0 ? 0
            : exponent < 0 && -exponent < Powers.Length ? mantissa / Powers[-exponent]
            : mantissa * (exponent >= 0 && exponent < Powers.Length ? Powers[exponent] : Math.Pow(10, exponent));
        value = negative ? -size : size;
        return true;
    }

    private static bool TryParseExponent(char[] chars, int at, int end, out int power)
    {
        power = 0;

        // Fortran writes D.
        if (chars[at++] is not ('e' or 'E' or 'D'))
        {
            return false;
        }

        bool negative = at < end && IsSign(chars[at]) && chars[at++] != '+';
        int first = at;
        for (; at < end && chars[at] is >= '0' and <= '9'; at++)
        {
            power = Math.Min(ExponentCap, (10 * power) + chars[at] - '0');
        }

        power = negative ? -power : power;
        return at == end && at > first;
    }
}
