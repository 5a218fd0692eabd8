using System.Composition;
using LockPlugin.Devices;

namespace LockPlugin.HighFinesse;

/// <summary>HighFinesse wavemeters, through the wlmData library: <c>driver = "highfinesse"</c>.</summary>
[Export(typeof(IDriver))]
public sealed class HighFinesseDriver : IDriver
{
    /// <inheritdoc/>
    public string Name => "highfinesse";

    /// <inheritdoc/>
    public IDevice Open(DriverContext context) => new Wavemeter(context);
}
