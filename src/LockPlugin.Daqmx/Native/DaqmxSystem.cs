using System.Text;
using static System.FormattableString;

namespace LockPlugin.Daqmx.Native;

/// <summary>NI-DAQmx, loaded at first use: its errors, and what it knows of the cards.</summary>
internal sealed class DaqmxSystem(string? libraryPath, Action<string> trace)
{
    private const int ErrorTextBytes = 2048;

    private DaqmxApi? _api;

    public DaqmxApi Api => _api ??= DaqmxApi.Load(libraryPath);

    /// <summary>Call it straight after the function: the next one would replace the error's text.</summary>
    /// <param name="status">Negative for an error. Warnings are only traced.</param>
    /// <param name="action">What was tried, to follow "could not".</param>
    public void Check(int status, string action)
    {
        if (status > 0)
        {
            trace(Invariant($"warning {status} on trying to {action}"));
        }
        else if (status < 0)
        {
            byte[] text = new byte[ErrorTextBytes];
            Api.GetExtendedErrorInfo(text, ErrorTextBytes);
            string message = Invariant($"NI-DAQmx could not {action} (error {status}). {DaqmxErrors.Advice(status)} ")
                + $"NI says: {Decode(text)}";
            message = string.Join(" ", message.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            trace(message);
            throw DaqmxErrors.Exception(status, message);
        }
    }

    public string Text(Func<byte[]?, uint, int> get, string action) => Decode(Sized(get, action));

    public string[] CardNames() => Names(Text(Api.GetSysDevNames.Invoke, "list the cards"));

    public string Describe(string card, DaqmxApi.DeviceText get) =>
        Text((text, size) => get(card, text, size), $"look at {card}");

    public string[] Channels(string card, DaqmxApi.DeviceText get) => Names(Describe(card, get));

    /// <summary>The widest range of a card's outputs.</summary>
    public (double Min, double Max) OutputRangeVolts(string card)
    {
        double[] ends = Sized<double>((volts, size) => Api.GetDevAOVoltageRngs(card, volts, size), $"look at {card}");
        return ends.Length > 0 ? (ends.Min(), ends.Max()) : throw new DeviceException($"{card} has no analog output.");
    }

    public double FastestOutputHz(string card) => Number(card, Api.GetDevAOMaxRate);

    public double FastestInputHz(string card, int channels) => Math.Min(
        Number(card, Api.GetDevAIMaxSingleChanRate), Number(card, Api.GetDevAIMaxMultiChanRate) / channels);

    /// <summary>A card that does not know the question counts as saying no.</summary>
    public bool Flag(string card, DaqmxApi.DeviceFlag get)
    {
        int status = get(card, out uint flag);
        if (status == DaqmxErrors.AttributeNotSupported)
        {
            return false;
        }

        Check(status, $"look at {card}");
        return flag != 0;
    }

    private static string Decode(byte[] text) => Encoding.UTF8.GetString(text).Split('\0')[0];

    private static string[] Names(string list) => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    private double Number(string card, DaqmxApi.DeviceNumber get)
    {
        Check(get(card, out double number), $"look at {card}");
        return number;
    }

    // Given no buffer, a getter returns the size that it needs, which is not a warning.
    private T[] Sized<T>(Func<T[]?, uint, int> get, string action)
    {
        int size = get(null, 0);
        Check(Math.Min(0, size), action);
        var buffer = new T[size];
        Check(get(buffer, (uint)size), action);
        return buffer;
    }
}
