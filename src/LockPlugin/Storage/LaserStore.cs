using LockPlugin.Locking;
using LockPlugin.RigFiles;

namespace LockPlugin.Storage;

/// <summary>One laser's folder: its claim, last lock, journal and failed scans.</summary>
internal sealed class LaserStore : ILockRecorder, IDisposable
{
    private readonly string _folder;
    private readonly IClock _clock;
    private readonly LaserClaim _claim;
    private readonly StateFile _state;
    private readonly Journal _journal;
    private readonly FailedScans _failedScans;

    private LaserStore(string folder, StorageSettings settings, LaserSettings laser, IClock clock, LaserClaim claim)
    {
        _folder = folder;
        _clock = clock;
        _claim = claim;
        _state = new StateFile(folder, clock);
        _journal = new Journal(folder, settings.JournalBytes);
        _failedScans = new FailedScans(folder, settings.FailedAttempts, laser);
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
        Try("read the stored lock", () => memory = _state.Load(warn), warn);
        return memory;
    }

    public void Save(LockMemory memory, Action<string> warn) => Try("store the lock", () => _state.Save(memory), warn);

    public void Record(string call, LockResult result, DeviceException? fault, Action<string> warn)
    {
        string? scans = null;
        Try("keep the failed scans", () => scans = _failedScans.Keep(result, fault is not null), warn);
        Try("write the journal", () => _journal.Append(_clock.UtcNow, call, result, fault?.Message, scans), warn);
    }

    public void Dispose()
    {
        _journal.Dispose();
        _claim.Dispose();
    }

    private void Try(string what, Action action, Action<string> warn)
    {
        try
        {
            action();
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            warn($"Cannot {what} in {_folder}: {error.Message}");
        }
    }
}
