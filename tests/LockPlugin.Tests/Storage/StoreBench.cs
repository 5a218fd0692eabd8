using LockPlugin.Locking;
using LockPlugin.RigFiles;
using LockPlugin.Simulation;
using LockPlugin.Storage;
using LockPlugin.Testing;

namespace LockPlugin.Tests.Storage;

/// <summary>A laser's store in a temporary folder.</summary>
public abstract class StoreBench
{
    private protected static readonly LockResult Held = new("cooling", "87Rb D2 F=2 F'=3", LockOutcome.Held, "Held.");

    private protected static readonly LockMemory Memory =
        new("87Rb D2 F=2 F'=3", 3.25, 3.125, 0.02, -498.5, 141, 0.9, 0.016, 0.6, 1.7, false, 0.71, null, true);

    private protected TempFolder Folder { get; private set; }

    private protected List<string> Warnings { get; private set; }

    [SetUp]
    public void MakeFolder()
    {
        (Folder, Warnings) = (new TempFolder(), []);
        Directory.CreateDirectory(PathOf(""));
    }

    [TearDown]
    public void RemoveFolder() => Folder.Dispose();

    private protected string PathOf(string name) => Path.Combine(Folder.Root, "cooling", name);

    private protected LaserStore Open(
        string laser = "cooling", long journalBytes = 1_000_000, int failedAttempts = 3) =>
        LaserStore.Open(
            new StorageSettings(Folder.Root, journalBytes, failedAttempts),
            new LaserSettings { Name = laser },
            new VirtualClock(),
            Warnings.Add);
}
