using System.ComponentModel;
using System.Diagnostics;

namespace LockPlugin.Testing;

/// <summary>Runs other programs for tests.</summary>
internal static class ExternalProgram
{
    /// <summary>
    /// Skips the test, with the reason, unless the command exists and succeeds. CI fails on any skip.
    /// </summary>
    public static void Require(string need, string program, params string[] arguments)
    {
        try
        {
            if (Run(program, arguments).ExitCode == 0)
            {
                return;
            }
        }
        catch (Win32Exception)
        {
            // Not installed, which is the same reason to skip.
        }

        Assert.Ignore($"Needs {need}.");
    }

    public static (int ExitCode, string Out, string Error) Run(string program, params string[] arguments) =>
        Run(new ProcessStartInfo(program, arguments));

    public static (int ExitCode, string Out, string Error) Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} hung.");
        }

        return (process.ExitCode, output.Result, error.Result);
    }
}
