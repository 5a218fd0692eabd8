namespace LockPlugin;

/// <summary>
/// One laser's step in a sequence. Calls are thread-safe and take turns. Expected outcomes, cancellation and
/// deadlines among them, are results; misuse and device faults are exceptions.
/// </summary>
/// <remarks>
/// The safe state: a call that has opened the loop and then fails or is stopped leaves the loop open and the
/// actuator inside its limits. A call that has only probed puts the set point back and leaves the loop as it was.
/// </remarks>
public interface ILockStep
{
    /// <summary>Raised, on any thread, as a call advances and ends. Handlers must not call this step.</summary>
    event EventHandler<LockProgress>? Progress;

    /// <summary>Raised with the result of each <see cref="EnsureLocked"/> and <see cref="Check"/>.</summary>
    event EventHandler<LockResult>? Completed;

    /// <summary>The laser's name.</summary>
    string Name { get; }

    /// <summary>The line to lock to, in its standard spelling.</summary>
    string Target { get; }

    /// <summary>What the step is doing, or last found. For display: only a call proves a lock. Never blocks.</summary>
    LockState State { get; }

    /// <summary>Before a shot: proves the lock, or else finds the line, locks and proves that.</summary>
    /// <exception cref="DeviceException">A device failed. The next call starts afresh.</exception>
    LockResult EnsureLocked(LockRequest? request = null, CancellationToken cancellationToken = default);

    /// <inheritdoc cref="EnsureLocked"/>
    Task<LockResult> EnsureLockedAsync(LockRequest? request = null, CancellationToken cancellationToken = default);

    /// <summary>After a shot: proves the lock if it can. Never scans, engages or releases.</summary>
    /// <exception cref="DeviceException">A device failed. The next call starts afresh.</exception>
    LockResult Check(LockRequest? request = null, CancellationToken cancellationToken = default);

    /// <inheritdoc cref="Check"/>
    Task<LockResult> CheckAsync(LockRequest? request = null, CancellationToken cancellationToken = default);

    /// <summary>Opens the loop.</summary>
    /// <exception cref="InvalidOperationException">The step is suspended.</exception>
    void Release();

    /// <summary>
    /// Hands the laser to a person. Stops a running call; from its return until <see cref="Resume"/> nothing is
    /// sent to a device, and calls answer <see cref="LockOutcome.Suspended"/>.
    /// </summary>
    void Suspend();

    /// <summary>Takes the laser back. The next call proves whatever it finds.</summary>
    void Resume();
}
