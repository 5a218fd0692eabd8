using System.Runtime.InteropServices;
using LockPlugin.Testing;

namespace LockPlugin.Drivers.Tests;

/// <summary>A C library of this folder, compiled once per test run.</summary>
internal sealed class TestLibrary(string name, params string[] sources)
{
    private string _path;

    public static TestLibrary Daqmx { get; } = new("test-daqmx", "daqmx_card.c", "daqmx_tasks.c");

    public static TestLibrary WlmData { get; } = new("test-wlmdata", "wlmdata.c");

    /// <summary>Skips the test if there is no C compiler.</summary>
    public string Path => _path ??= Compile();

    /// <summary>Skips now, because inside an assertion or the contract suite a skip would count as a failure.</summary>
    public void Require() => _ = Path;

    public T Function<T>(string function)
        where T : Delegate =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.Load(Path), function));

    private string Compile()
    {
        ExternalProgram.Require("a C compiler (cc) for the native test libraries", "cc", "--version");
        string path =
            System.IO.Path.Combine(AppContext.BaseDirectory, name + (OperatingSystem.IsWindows() ? ".dll" : ".so"));
        (int exitCode, _, string errors) = ExternalProgram.Run(
            "cc",
            [
                "-std=c11", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o", path,
                .. sources.Select(source => Repository.PathOf($"tests/LockPlugin.Drivers.Tests/Native/{source}")),
            ]);
        Assert.That(exitCode, Is.Zero, errors);
        return path;
    }
}
