namespace LockPlugin.Storage;

/// <summary>Renames files.</summary>
internal static class FileMove
{
    /// <summary>Gives a file a new name in one step, replacing any file that has it.</summary>
    public static void Over(string source, string destination)
    {
        if (File.Exists(destination))
        {
            File.Replace(source, destination, destinationBackupFileName: null, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(source, destination);
        }
    }
}
