using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using System.Xml.Linq;
using LockPlugin.Testing;

namespace LockPlugin.Tests.Python;

public class PythonPackageTests
{
    private const string Needs = "import sys, numpy, pytest; sys.exit(sys.version_info < (3, 11))";

    [Test]
    public void Pytest_AgainstThisBuild_PassesWithNoSkip()
    {
        string? python = FindPython();
        if (python is null)
        {
            Assert.Ignore("Needs Python 3.11 or later with pytest and numpy. LOCKPLUGIN_PYTHON can name one.");
        }

        using var folder = new TempFolder();
        string report = folder.PathOf("report.xml");
        string configuration = GetType().Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        string assemblies = Repository.PathOf($"bindings/python/bridge/bin/{configuration}");
        var start = new ProcessStartInfo(python, ["-m", "pytest", "-q", "-p", "no:cacheprovider", "--junitxml", report])
        {
            WorkingDirectory = Repository.PathOf("bindings/python"),
            Environment = { ["LOCKPLUGIN_ASSEMBLIES"] = assemblies },
        };

        (int exitCode, string output, string error) = ExternalProgram.Run(start);

        Assert.That(exitCode, Is.Zero, output + error);
        string[] skips = [.. XDocument.Load(report).Descendants("skipped").Select(skip => skip.Value)];
        if (skips.Length > 0)
        {
            // CI fails on a skipped test, so it must learn of pytest's too.
            Assert.Ignore($"The Python tests that ran passed, but some skipped:\n{string.Join('\n', skips)}");
        }

        TestContext.Out.Write(output);
    }

    // The system's Python comes first, because the one on PATH often lacks the system's packages.
    private static string? FindPython() =>
        Environment.GetEnvironmentVariable("LOCKPLUGIN_PYTHON")
        ?? Array.Find(["/usr/bin/python3", "python3", "python"], Suits);

    private static bool Suits(string python)
    {
        try
        {
            return ExternalProgram.Run(python, "-c", Needs).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
