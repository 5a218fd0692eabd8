using System.Text;
using System.Text.RegularExpressions;

namespace LockPlugin.Atoms;

/// <summary>Turns the ways that people write an alkali line into the standard spelling.</summary>
internal static class LineName
{
    private const int MaxLength = 200;

    // Matched against lower-case text with no spaces, and one kind each of prime, arrow and dash.
    private const string Pattern =
        @"^(?:(?<mass>85|87|133)-?(?<element>rb|cs)|(?<element>rb|cs)-?(?<mass>85|87|133)?)[-,:]?(?<line>d[12])[,:]?" +
        @"(?:fg?=?)?(?<ground>\d)(?:>|to|[-,:])?" +
        @"(?:(?:f'?=?)?(?:co|crossover)\(?(?<a>\d)'?[-,/&]?(?<b>\d)'?\)?|(?:f['e]?=?)?(?<a>\d)'?)?$";

    /// <summary>The standard spelling, or the trimmed text if it does not look like an alkali line.</summary>
    public static string Standardize(string text)
    {
        Match match = text.Length > MaxLength ? Match.Empty : Regex.Match(Simplify(text), Pattern);
        if (!match.Success)
        {
            return text.Trim();
        }

        string Part(string name) => match.Groups[name].Value;
        string isotope = Part("element") == "cs"
            ? (Part("mass") is "" ? "133" : Part("mass")) + "Cs"
            : Part("mass") + "Rb";
        string manifold = $"{isotope} {Part("line").ToUpperInvariant()} F={Part("ground")}";
        return (Part("a"), Part("b")) switch
        {
            ("", _) => manifold,
            (var a, "") => $"{manifold} F'={a}",
            var (a, b) => a[0] < b[0] ? $"{manifold} CO{a},{b}" : $"{manifold} CO{b},{a}",
        };
    }

    private static string Simplify(string text)
    {
        var simple = new StringBuilder();
        foreach (char c in text.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '^')))
        {
            int superscript = "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c);
            int subscript = "₀₁₂".IndexOf(c);
            simple.Append(c switch
            {
                '′' or '’' or '‘' or '´' or '`' or 'ʹ' => '\'',
                '→' or '⟶' or '⇒' => '>',
                '–' or '—' or '−' or '‑' => '-',
                _ when superscript >= 0 || subscript >= 0 => (char)('0' + Math.Max(superscript, subscript)),
                _ => char.ToLowerInvariant(c),
            });
        }

        return simple.Replace("-->", ">").Replace("->", ">").Replace("=>", ">").ToString();
    }
}
