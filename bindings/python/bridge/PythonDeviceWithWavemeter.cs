using LockPlugin.Devices;

namespace LockPlugin.Python;

/// <summary>A Python device that has <c>frequency_mhz</c>.</summary>
internal sealed class PythonDeviceWithWavemeter : PythonDevice, IWavemeter
{
    public double? ReadFrequencyMHz(CancellationToken cancellationToken) => Send("frequency_mhz").First?[0];
}
