namespace LockPlugin.DigiLock.Rci;

/// <summary>What came back for one command, without its echo and prompt.</summary>
/// <param name="Value">A query's value, with LF between a graph's rows. Empty after a set command or an error.</param>
/// <param name="Error">The software's complaint, if it made one.</param>
internal readonly record struct RciReply(string Value, string? Error)
{
    private const string ErrorMark = "%%";
    private const int ExcerptLength = 100;

    /// <exception cref="FormatException">The text does not answer this command.</exception>
    public static RciReply Parse(string command, string text)
    {
        List<string> lines = [.. text.Split('\r', '\n').Select(line => line.Trim()).Where(line => line.Length > 0)];
        if (lines.Count > 0 && Same(lines[0], command))
        {
            lines.RemoveAt(0);
        }

        if (lines.Find(line => line.StartsWith(ErrorMark, StringComparison.Ordinal)) is { } error)
        {
            return new("", Excerpt(error.Substring(ErrorMark.Length)));
        }

        bool isQuery = command.EndsWith("?", StringComparison.Ordinal);
        if (!isQuery && lines.Count == 0)
        {
            return new("", null);
        }

        int equals = lines.Count == 0 ? -1 : lines[0].IndexOf('=');
        bool isTwoReplies = lines.Exists(line => line[0] == '>');
        if (!isQuery || equals < 0 || isTwoReplies || !Same(lines[0].Substring(0, equals) + "?", command))
        {
            throw new FormatException($"\"{Excerpt(text)}\" does not answer \"{command}\"");
        }

        lines[0] = lines[0].Substring(equals + 1);
        return new(string.Join("\n", lines).Trim(), null);
    }

    /// <exception cref="FormatException">The text is neither true nor false.</exception>
    public static bool ParseFlag(string text) =>
        Same(text, "true") || (Same(text, "false") ? false : throw new FormatException(
            $"\"{Excerpt(text)}\" is neither true nor false"));

    /// <summary>Compares names and labels, whose case and spaces vary between versions of the software.</summary>
    public static bool Same(string left, string right) => Squeeze(left) == Squeeze(right);

    public static string Squeeze(string text) => text.Replace(" ", "").Replace('µ', 'u').ToLowerInvariant();

    /// <summary>The start of a reply, made safe for one line of a message or a log.</summary>
    public static string Excerpt(string text) =>
        string.Concat(text.Trim().Take(ExcerptLength).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Trim().Length > ExcerptLength ? "..." : "");
}
