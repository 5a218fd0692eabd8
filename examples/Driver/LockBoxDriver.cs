using System.Composition;
using LockPlugin.Devices;

namespace LockBox;

[Export(typeof(IDriver))]
public sealed class LockBoxDriver : IDriver
{
    public string Name => "lockbox";

    public IDevice Open(DriverContext context) => new LockBoxDevice(
        context,
        context.Settings.GetText("host"),
        context.Settings.GetInteger("port", 1, 65535),
        context.Settings.GetInteger("samples", 100, 10_000, fallback: 1000));
}
