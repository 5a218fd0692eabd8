using System.Composition.Hosting;
using LockPlugin.Testing;

namespace LockPlugin.Tests.Composition;

public class DriverFolderTests
{
    // Outside the temporary folders, because Windows cannot delete a DLL that has been loaded.
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "drivers");

    private static readonly string RigText =
        StubDriver.Rig.Replace("version = 1", $"version = 1\ndriver_folders = ['{Folder}']").Replace("stub", "lockbox")
        + "port = 1";

    [OneTimeSetUp]
    public void FillFolder()
    {
        Directory.CreateDirectory(Folder);
        File.Copy(Built.ExampleDriver, Path.Combine(Folder, "LockBox.Driver.dll"), overwrite: true);
        File.Copy(Built.ExampleDriver, Path.Combine(Folder, "LockBox.Driver - Copy.dll"), overwrite: true);
        File.Copy(Built.Example("Minimal"), Path.Combine(Folder, "Foreign.dll"), overwrite: true);
        File.WriteAllBytes(Path.Combine(Folder, "Cut.dll"), File.ReadAllBytes(Built.ExampleDriver)[..700]);
        File.WriteAllBytes(Path.Combine(Folder, "Empty.dll"), []);
    }

    [Test]
    public void Parse_DriverAmongJunk_IsFoundAndTheJunkReported()
    {
        using Rig rig = Rig.Parse(RigText);

        Assert.That(rig.DevicesOf("cooling").Scanner.GetType().Name, Is.EqualTo("LockBoxDevice"));
        Assert.That(rig.Warnings, Has.Count.EqualTo(3));
        Assert.That(rig.Warnings, Has.One.Contain("Cut.dll: it is damaged").And.One.Contain("Empty.dll"));
        Assert.That(rig.Warnings, Has.One.Contain("Foreign.dll: it holds no public class"));
    }

    [Test]
    public void Parse_DriverNotFound_NamesTheOthersAndWhatWasSkipped() => Assert.That(
        () => Rig.Parse(RigText.Replace("lockbox", "other")),
        Throws.TypeOf<SettingsException>().With.Message.Contain("\"lockbox\", \"simulator\"")
            .And.Message.Contain("Cut.dll"));

    [Test]
    public void Check_AfterAFolderWasSkipped_WarnsInTheFirstResultOnly()
    {
        using Rig rig = Rig.Parse("version = 1\ndriver_folders = ['absent']\nlasers.a.device.driver = 'simulator'");

        Assert.That(rig["a"].Check().Warnings, Has.One.StartWith("Skipped the driver folder"));
        Assert.That(rig["a"].Check().Warnings, Is.Empty);
    }

    [Test]
    public void RigLoader_FoundByItsAttributeAlone_OpensARig()
    {
        using CompositionHost host = new ContainerConfiguration().WithAssembly(typeof(Rig).Assembly).CreateContainer();
        using IRig rig = host.GetExport<IRigLoader>().Open(Repository.PathOf("examples/rigs/simulated.toml"));

        Assert.That(rig.Lasers.Select(laser => laser.Name), Is.EqualTo(new[] { "cooling", "repump" }));
        Assert.That(rig.Warnings, Is.Empty, "The host's own folder is not searched.");
    }
}
