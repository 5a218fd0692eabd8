namespace LockPlugin.Devices;

/// <summary>A device that can check its own connection and settings for <c>lockplugin doctor</c>.</summary>
public interface IDiagnosable
{
    /// <summary>Checks what it can without changing any output.</summary>
    IReadOnlyList<Finding> Diagnose(CancellationToken cancellationToken);
}
