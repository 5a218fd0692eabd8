namespace LockPlugin.RigFiles;

/// <summary>The <c>[storage]</c> table.</summary>
/// <param name="Folder">Holds a folder for each laser. Null if nothing is stored.</param>
/// <param name="JournalBytes">The most that one laser's journal may take.</param>
/// <param name="FailedAttempts">How many failed attempts keep their scans.</param>
internal sealed record StorageSettings(string? Folder, long JournalBytes, int FailedAttempts)
{
    // At 1 kB a call, this keeps several nights.
    private const double DefaultJournalMegabytes = 50;
    private const int DefaultFailedAttempts = 10;

    public static StorageSettings Read(RigTable table)
    {
        table.RefuseUnknownKeys("enabled", "folder", "journal_megabytes", "failed_attempts");
        var values = new TableSettings(table);
        string? folder = values.Has("folder") ? values.GetPath("folder") : BesideFile(table.Source.FullPath);
        return new StorageSettings(
            values.GetFlag("enabled", true) ? folder : null,
            (long)(1e6 * values.GetNumber("journal_megabytes", 0.01, 10_000, DefaultJournalMegabytes)),
            values.GetInteger("failed_attempts", 0, 1000, DefaultFailedAttempts));
    }

    private static string? BesideFile(string? path) => Path.ChangeExtension(path, ".state");
}
