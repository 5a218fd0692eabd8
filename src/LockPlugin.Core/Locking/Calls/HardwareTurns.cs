using System.Collections.Concurrent;
using LockPlugin.Devices;

namespace LockPlugin.Locking;

/// <summary>Makes the devices of one rig that name the same hardware take turns, one command at a time.</summary>
internal sealed class HardwareTurns
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _gates = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The gate to pass before a command, or null for a device that names no hardware.</summary>
    public SemaphoreSlim? GateOf(object device) =>
        device is IDevice named ? _gates.GetOrAdd(named.Resource, _ => new SemaphoreSlim(1, 1)) : null;
}
