namespace LockPlugin.Python;

/// <summary>An exception, sorted into the kinds that Python raises.</summary>
public sealed class Failure
{
    internal Failure(Exception error)
    {
        Kind = error switch
        {
            DeviceException => "device",
            _ when error.GetBaseException() is FileNotFoundException or DirectoryNotFoundException => "missing",
            SettingsException => "settings",
            KeyNotFoundException => "key",
            IOException or UnauthorizedAccessException => "file",
            InvalidDataException or ArgumentException => "value",
            InvalidOperationException => "state",
            _ => "bug",
        };
        Message = Kind == "bug" ? error.ToString() : error.Message;
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            PythonErrorId ??= (cause as PythonDeviceException)?.ErrorId;
        }
    }

    /// <summary>Chooses the Python class.</summary>
    public string Kind { get; }

    /// <summary>What went wrong; for a bug, with the stack trace.</summary>
    public string Message { get; }

    /// <summary>Names the exception of a Python device that caused this, if one did.</summary>
    public long? PythonErrorId { get; }
}
