namespace LockPlugin.RigFiles;

/// <summary>One key of a table.</summary>
/// <param name="Key">Its name, without quotes.</param>
/// <param name="Line">Where it stands, from 1.</param>
/// <param name="Value">
/// A string, double, bool, <see cref="RigTable"/> or array of these; null for a date, which no setting takes.
/// </param>
internal sealed record TomlEntry(string Key, int Line, object? Value)
{
    /// <summary>The value as a message shows it.</summary>
    public string Shown => Value switch
    {
        string text => TomlText.Quote(Wording.Shorten(text)),
        double number => TomlText.Number(number),
        bool flag => flag ? "true" : "false",
        RigTable => "a table",
        object?[] => "a list",
        _ => "a date or time",
    };
}
