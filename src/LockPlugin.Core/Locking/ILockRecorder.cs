namespace LockPlugin.Locking;

/// <summary>
/// Where a step keeps what must outlive the process. Calls come one at a time and never throw: a full disk must not
/// stop an experiment, so trouble goes to <c>warn</c>, which puts it in the call's result.
/// </summary>
internal interface ILockRecorder
{
    /// <summary>The stored memory, if any. Called once, by the step's first call.</summary>
    LockMemory? Load(Action<string> warn);

    /// <summary>Stores the memory. Called when it changes enough to matter, not on every shot.</summary>
    void Save(LockMemory memory, Action<string> warn);

    /// <summary>Notes a finished call.</summary>
    /// <param name="call"><c>ensure-locked</c> or <c>check</c>.</param>
    /// <param name="result">Its result; after a fault, what it had got to.</param>
    /// <param name="fault">The device fault that ended it, if one did.</param>
    /// <param name="warn">Takes a sentence about anything that could not be stored.</param>
    void Record(string call, LockResult result, DeviceException? fault, Action<string> warn);
}
