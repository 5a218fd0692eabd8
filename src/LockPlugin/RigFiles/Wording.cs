namespace LockPlugin.RigFiles;

/// <summary>Pieces of the messages about a rig file.</summary>
internal static class Wording
{
    private const int MaxQuotedLength = 80;

    // Two edits cover a swapped pair of letters, and seldom reach another key.
    private const int MaxEdits = 2;

    public static string Shorten(string text) =>
        text.Length > MaxQuotedLength ? text.Substring(0, MaxQuotedLength) + "..." : text;

    /// <summary>The candidate that the word is most likely a misspelling of, if any.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates) =>
        (from candidate in candidates
         where Math.Abs(candidate.Length - word.Length) <= MaxEdits
         let edits = Edits(word.ToUpperInvariant(), candidate.ToUpperInvariant())
         where edits <= MaxEdits && edits < word.Length
         orderby edits
         select candidate).FirstOrDefault();

    /// <summary>The usual reason why a line typed or pasted by hand is not TOML.</summary>
    public static string SyntaxHint(string line)
    {
        string value = line.Substring(line.IndexOf('=') + 1).Trim();
        return line switch
        {
            _ when line.Contains(RigSource.Undecoded) => "Save the file as UTF-8.",
            _ when line.IndexOfAny(['“', '”', '„', '‘', '’']) >= 0 => "Use straight quotes, not typographic ones.",
            _ when line.IndexOfAny(['−', '–']) >= 0 => "Use a plain hyphen as the minus sign.",
            _ when line.IndexOfAny(['\u00A0', '\u202F', '\u3000', '\u200B', '\uFEFF']) >= 0 =>
                "The line holds a non-breaking or invisible space; type it again.",
            _ when line.Contains("\\") => BackslashHint,
            _ when !line.Contains("=") || value.Length == 0 => "A line is [table], key = value or a # comment.",
            _ when char.IsLetter(value[0]) => "Text goes in double quotes; true and false are in lower case.",
            _ when char.IsDigit(value[0]) || value[0] is '-' or '+' or '.' =>
                "Write a number as 0.5 or 5e-1, with a decimal point and no unit. Text goes in double quotes.",
            _ => "",
        };
    }

    public static string BackslashHint => @"Write a Windows path in single quotes, as in 'C:\data', or with / for \.";

    // Levenshtein distance.
    private static int Edits(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
