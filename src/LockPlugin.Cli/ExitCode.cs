namespace LockPlugin.Cli;

/// <summary>The process's exit codes, which scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Not locked, or not identified.</summary>
    public const int Negative = 1;

    public const int BadInput = 2;

    public const int DeviceFault = 3;
}
