namespace LockPlugin;

/// <summary>The lasers of one rig file. Disposing closes the devices and leaves running locks as they are.</summary>
public interface IRig : IDisposable
{
    /// <summary>The lasers, in the order of the file.</summary>
    IReadOnlyList<ILockStep> Lasers { get; }

    /// <summary>What was skipped, or cannot be stored, as found while opening.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>The laser of that name.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message lists the names.</exception>
    ILockStep this[string name] { get; }

    /// <summary>Calls <see cref="ILockStep.EnsureLocked"/> on every laser at once, and waits for all.</summary>
    IReadOnlyList<LockResult> EnsureAllLocked(
        LockRequest? request = null, CancellationToken cancellationToken = default);

    /// <summary>Calls <see cref="ILockStep.Check"/> on every laser at once, and waits for all.</summary>
    IReadOnlyList<LockResult> CheckAll(LockRequest? request = null, CancellationToken cancellationToken = default);
}
