using System.Diagnostics;
using LockPlugin.Testing;

namespace LockPlugin.Tests;

public class ExampleTests
{
    private static readonly string TwoLasers = Repository.PathOf("examples/rigs/simulated.toml");

    [Test]
    public void Minimal_OnTheSimulator_Locks()
    {
        var run = ExternalProgram.Run("dotnet", Built.Example("Minimal"));

        Assert.That(run.Out, Does.StartWith("Acquired: "), run.Error);
        Assert.That(run.ExitCode, Is.Zero);
    }

    [Test]
    public void Sequencer_WithJunkInThePluginFolder_ReportsItAndHoldsAndFlagsTheRightShots(
        [Values("framework-mef", "system-composition")] string mef)
    {
        using var plugin = new TempFolder();
        foreach (string file in Directory.GetFiles(Built.PluginFolder, "*.dll").Append(Built.ExampleDriver))
        {
            File.Copy(file, plugin.PathOf(Path.GetFileName(file)));
        }

        plugin.Write("broken.dll", "MZ, and no more");

        var run = ExternalProgram.Run("dotnet", Built.Example("Sequencer"), mef, plugin.Root, TwoLasers);

        Assert.That(run.Out, Does.Contain("Held: 40. Flagged: 25, 55, 90."), run.Error);
        Assert.That(
            run.Out.Split('\n').Single(line => line.StartsWith("Warning", StringComparison.Ordinal)),
            Does.Contain("broken.dll"));
        Assert.That(run.ExitCode, Is.Zero, run.Out);
    }

    [Test]
    public void Open_LaserHeldByAnotherProcess_NamesItUntilItCrashes()
    {
        using var folder = new TempFolder();
        string path = folder.Write("rig.toml", """
            version = 1
            [lasers.cooling]
            device = { driver = "simulator", real_time = true, readout_seconds = 10 }
            """);
        using Process owner = Process.Start("dotnet", [Built.Example("Minimal"), path]);
        try
        {
            var note = new FileInfo(folder.PathOf("rig.state/cooling/owner.txt"));
            for (; !owner.HasExited && !(note.Exists && note.Length > 0); note.Refresh())
            {
                Thread.Sleep(10);
            }

            Assert.That(
                () => Rig.Open(path),
                    Throws.TypeOf<DeviceException>().With.Message.Contain($"Minimal (process {owner.Id} of"));
        }
        finally
        {
            owner.Kill();
            owner.WaitForExit();
        }

        Assert.That(() => Rig.Open(path).Dispose(), Throws.Nothing);
    }
}
