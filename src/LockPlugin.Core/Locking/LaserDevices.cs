using LockPlugin.Devices;

namespace LockPlugin.Locking;

/// <summary>The instruments of one laser. The step uses them and never disposes them.</summary>
/// <param name="Scanner">Takes the scans.</param>
/// <param name="Servo">Holds the lock. Often the same object.</param>
/// <param name="Wavemeter">Independent evidence and a search hint, if there is one.</param>
public sealed record LaserDevices(IScanner Scanner, IServo Servo, IWavemeter? Wavemeter = null);
