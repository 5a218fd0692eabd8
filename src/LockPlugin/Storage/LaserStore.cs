using LockPlugin.Locking;
using LockPlugin.RigFiles;

namespace LockPlugin.Storage;

/// <summary>One laser's folder: its claim, last lock, journal and failed scans.</summary>
internal sealed class LaserStore : ILockRecorder, IDisposable
{
    private readonly string folder;
    private readonly IClock clock;
    private readonly LaserClaim claim;
    private readonly StateFile state;
    private readonly Journal journal;
    private readonly FailedScans failedScans;

    private LaserStore(string folder, StorageSettings settings, LaserSettings laser, IClock clock, LaserClaim claim)
    {
        this.folder = folder;
        this.clock = clock;
        this.claim = claim;
        state = new StateFile(folder, clock);
        journal = new Journal(folder, settings.JournalBytes);
        failedScans = new FailedScans(folder, settings.FailedAttempts, laser);
    }

    /// <summary>Claims the laser. Null if nothing is stored or, with a warning, if the folder is unusable.</summary>
    /// <exception cref="DeviceException">Someone else has the laser.</exception>
    public static LaserStore? Open(StorageSettings settings, LaserSettings laser, IClock clock, Action<string> warn)
    {
        if (settings.Folder is null)
        {
            return null;
        }

        try
        {
            string folder = Path.GetFullPath(Path.Combine(settings.Folder, FolderName.Of(laser.Name)));
            Directory.CreateDirectory(folder);
            return new LaserStore(folder, settings, laser, clock, LaserClaim.Take(folder, laser.Name, clock, warn));
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            warn($"Nothing is stored for laser \"{laser.Name}\", and other processes are not kept off it: "
                + $"{error.Message} In the rig file's [storage] table, name a folder that can be written.");
            return null;
        }
    }

    public LockMemory? Load(Action<string> warn)
    {
        LockMemory? memory = null;
        Try("read the stored lock", () => memory = state.Load(warn), warn);
        return memory;
    }

    public void Save(LockMemory memory, Action<string> warn) => Try("store the lock", () => state.Save(memory), warn);

    public void Record(string call, LockResult result, DeviceException? fault, Action<string> warn)
    {
        string? scans = null;
        Try("keep the failed scans", () => scans = failedScans.Keep(result, fault is not null), warn);
        Try("write the journal", () => journal.Append(clock.UtcNow, call, result, fault?.Message, scans), warn);
    }

    public void Dispose()
    {
        journal.Dispose();
        claim.Dispose();
    }

    private void Try(string what, Action action, Action<string> warn)
    {
        try
        {
            action();
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            warn($"Cannot {what} in {folder}: {error.Message}");
        }
    }
}
