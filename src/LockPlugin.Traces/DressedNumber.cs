using System.Text.RegularExpressions;

namespace LockPlugin.Traces;

/// <summary>
/// Numbers as people and spreadsheets dress them: <c>1,508.46</c>, <c>1 508,46</c>, <c>12.5 mV</c>, <c>１２</c>.
/// </summary>
internal static class DressedNumber
{
    private const int MaxLength = 48;
    private const string Prefixes = "pnuµμmkMG";

    private static readonly double[] Factors = [1e-12, 1e-9, 1e-6, 1e-6, 1e-6, 1e-3, 1e3, 1e6, 1e9];
    private static readonly Regex WithPoint = Pattern(@"\.", ",");
    private static readonly Regex WithComma = Pattern(",", @"\.");

    /// <summary>
    /// The bare digits, and the factor that a unit's prefix stands for; null if the cell is no such number.
    /// </summary>
    public static (Slice Digits, double Factor)? Undress(Slice cell, char decimalMark)
    {
        if (cell.Length > MaxLength)
        {
            return null;
        }

        // Full-width forms lie at a fixed distance from ASCII.
        string text = new([.. cell.ToString().Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)]);
        Match match = (decimalMark == '.' ? WithPoint : WithComma).Match(text);
        string Part(string name) => match.Groups[name].Value;
        string digits = Part("sign") + string.Concat(Part("whole").Where(char.IsDigit)) + Part("rest");
        return match.Success
            ? (Slice.Of(digits), Part("prefix") is [var prefix] ? Factors[Prefixes.IndexOf(prefix)] : 1)
            : null;
    }

    /// <summary>A lone <c>1,068</c> could be either of two numbers, so it does not match.</summary>
    private static Regex Pattern(string mark, string other) => new(
        $@"^(?<sign>[-+−]?)(?<whole>\d+|[1-9]\d?\d?" +
        $@"(?:(?:[\s'’]\d{{3}})+|(?:{other}\d{{3}}){{2,}}|{other}\d{{3}}(?={mark})))" +
        $@"(?<rest>(?<fraction>{mark}\d+)?(?:[eE][-+]?\d+)?)" +
        $@"(?:\s?(?<prefix>[{Prefixes}])?(?:V|s|Hz|A|W)|\s?dB[mV]?|(?(fraction)(?<prefix>[{Prefixes}])|(?!)))?$");
}
