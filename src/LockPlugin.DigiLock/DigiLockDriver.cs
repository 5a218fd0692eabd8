using System.Composition;
using LockPlugin.Devices;

namespace LockPlugin.DigiLock;

/// <summary>The TOPTICA DigiLock 110, through its software's TCP interface: <c>driver = "digilock"</c>.</summary>
[Export(typeof(IDriver))]
public sealed class DigiLockDriver : IDriver
{
    /// <inheritdoc/>
    public string Name => "digilock";

    /// <inheritdoc/>
    public IDevice Open(DriverContext context) => new DigiLockDevice(context);
}
