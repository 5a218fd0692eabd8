using System.Runtime.InteropServices;
using LockPlugin.Interop;

namespace LockPlugin.HighFinesse;

/// <summary>
/// The functions of wlmData.h that the driver uses. None sets anything, since a wavemeter is often shared. The
/// header's long has 32 bits, and a getter's last argument is a dummy.
/// </summary>
internal sealed class WlmDataApi(NativeModule module)
{
    public delegate double ChannelNumber(int channel, double unused);

    public delegate int Integer(int selector);

    public delegate ushort State(ushort unused);

    /// <summary>In THz. Zero or less is a code.</summary>
    public ChannelNumber GetFrequencyNum { get; } = module.Function<ChannelNumber>("GetFrequencyNum");

    public Integer GetWLMCount { get; } = module.Function<Integer>("GetWLMCount");

    public Integer GetWLMVersion { get; } = module.Function<Integer>("GetWLMVersion");

    public State GetOperationState { get; } = module.Function<State>("GetOperationState");

    public static WlmDataApi Load(string? path) => new(NativeModule.Load(
        path ?? (NativeModule.IsWindows ? "wlmData.dll"
            : RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? "libwlmData.dylib"
            : "libwlmData.so"),
        "HighFinesse's wavemeter software"));
}
