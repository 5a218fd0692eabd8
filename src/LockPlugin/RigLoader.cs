using Microsoft.Extensions.Logging;

namespace LockPlugin;

/// <summary>The plugin's MEF part, for System.Composition and for System.ComponentModel.Composition.</summary>
[System.Composition.Export(typeof(IRigLoader))]
[System.ComponentModel.Composition.Export(typeof(IRigLoader))]
public sealed class RigLoader : IRigLoader
{
    /// <summary>Receives the rigs' logs. Imported from the host, if it exports one.</summary>
    [System.Composition.Import(AllowDefault = true)]
    [System.ComponentModel.Composition.Import(AllowDefault = true)]
    public ILoggerFactory? LoggerFactory { get; set; }

    /// <inheritdoc/>
    /// <remarks>Drivers in the plugin's folder are found too, unless that is the host's own folder.</remarks>
    public IRig Open(string rigFilePath)
    {
        var options = new RigOptions { LoggerFactory = LoggerFactory };
        string hostFolder = AppContext.BaseDirectory.TrimEnd(Path.DirectorySeparatorChar);
        if (typeof(RigLoader).Assembly.Location is { Length: > 0 } path && Path.GetDirectoryName(path) is { } folder
            && !folder.Equals(hostFolder, StringComparison.OrdinalIgnoreCase))
        {
            options.DriverFolders.Add(folder);
        }

        return Rig.Open(rigFilePath, options);
    }
}
