namespace LockPlugin.Daqmx;

/// <summary>What holds the lock.</summary>
internal enum ServoKind
{
    /// <summary>Another device, in the laser's servo table.</summary>
    None,
    LockBox,
    Software,
}
