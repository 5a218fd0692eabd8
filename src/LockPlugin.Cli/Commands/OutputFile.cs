namespace LockPlugin.Cli.Commands;

/// <summary>Checks a path to be written before the work starts, so that neither the work nor a file is lost.</summary>
internal static class OutputFile
{
    /// <summary>A picture may replace an older one, but none of the command's other files.</summary>
    public static void CheckPlot(string? path, params string?[] others)
    {
        CheckFolder("--plot", path);
        bool IsSame(string? other) => !string.IsNullOrWhiteSpace(other)
            && Path.GetFullPath(other).Equals(Path.GetFullPath(path), StringComparison.OrdinalIgnoreCase);
        if (path is not null && (others.Any(IsSame) || (File.Exists(path) && !IsPicture(path))))
        {
            throw new SettingsException(
                $"--plot would overwrite {path}, which is not a picture. Give a name that ends in .png.");
        }
    }

    public static void CheckNew(string option, string? path)
    {
        CheckFolder(option, path);
        if (Path.Exists(path))
        {
            throw new SettingsException($"{option} never overwrites, and {path} exists. Give another name.");
        }
    }

    private static bool IsPicture(string path) =>
        path.EndsWith(".png", StringComparison.OrdinalIgnoreCase) || new FileInfo(path).Length == 0;

    private static void CheckFolder(string option, string? path)
    {
        if (path is not null
            && (string.IsNullOrWhiteSpace(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))))
        {
            throw new SettingsException($"{option} is \"{path}\"; allowed: a file in a folder that exists.");
        }
    }
}
