using System.Diagnostics;
using System.Text.Json;

namespace LockPlugin.Benchmarks;

/// <summary>paper_baseline.py in a process of its own, with its frames already loaded.</summary>
internal sealed class PythonBaseline : IDisposable
{
    private readonly Process _process;

    /// <summary>Starts the interpreter that the PYTHON environment variable names, or else the usual one.</summary>
    public PythonBaseline(double[][] frames, double mhzPerSample)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON")
            ?? (OperatingSystem.IsWindows() ? "python" : "python3");
        string script = Path.Combine(AppContext.BaseDirectory, "paper_baseline.py");
        _process = Process.Start(new ProcessStartInfo(python, [script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        LockPoints =
            JsonSerializer.Deserialize<double?[]>(Exchange(JsonSerializer.Serialize(new { frames, mhzPerSample })))!;
    }

    /// <summary>Where it found the target in each frame.</summary>
    public double?[] LockPoints { get; }

    /// <summary>Identifies every frame once more. Only a few bytes cross the pipe.</summary>
    public string IdentifyAll() => Exchange("again");

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }

    private string Exchange(string line)
    {
        _process.StandardInput.WriteLine(line);
        return _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(
            "The baseline stopped. Set PYTHON to an interpreter that has NumPy, SciPy and PyWavelets.");
    }
}
