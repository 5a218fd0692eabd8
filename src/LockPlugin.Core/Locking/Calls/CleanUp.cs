namespace LockPlugin.Locking;

/// <summary>
/// Commands that make the outputs safe, whose failure must not hide the one that made them necessary.
/// </summary>
internal static class CleanUp
{
    public static void Run(Action command, string whatFailed, Call call)
    {
        try
        {
            command();
        }
        catch (DeviceException error)
        {
            call.Warn($"{whatFailed}: {error.Message}");
        }
    }
}
