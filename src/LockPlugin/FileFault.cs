using System.Security;

namespace LockPlugin;

/// <summary>Recognises what the file system throws.</summary>
internal static class FileFault
{
    /// <summary>Whether a path was missing, forbidden, full, busy or malformed.</summary>
    public static bool Is(Exception error) =>
        error is IOException or UnauthorizedAccessException or SecurityException or ArgumentException
            or NotSupportedException;
}
