using LockPlugin.Locking;

namespace LockPlugin.Composition;

/// <summary>One laser of an open rig.</summary>
internal sealed record RigLaser(LaserSettings Settings, LaserDevices Devices, ILockStep Step);
