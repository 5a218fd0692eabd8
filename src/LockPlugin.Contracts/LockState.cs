namespace LockPlugin;

/// <summary>What a step is doing, or what it last found.</summary>
public enum LockState
{
    /// <summary>Nothing has been asked yet.</summary>
    Unknown,

    /// <summary>Testing whether the loop holds the line.</summary>
    Proving,

    /// <summary>Scanning for the line.</summary>
    Searching,

    /// <summary>Centring the line and closing the loop.</summary>
    Engaging,

    /// <summary>The last call proved the lock.</summary>
    Locked,

    /// <summary>The last call did not prove the lock, or released it.</summary>
    Unlocked,

    /// <summary>A person has the laser.</summary>
    Suspended,

    /// <summary>The last call ended in a device fault.</summary>
    Faulted,
}
