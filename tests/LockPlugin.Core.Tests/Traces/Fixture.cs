using System.Text;
using LockPlugin.Traces;
using static System.FormattableString;

namespace LockPlugin.Core.Tests.Traces;

/// <summary>One generated trace, as each instrument would save it.</summary>
internal static class Fixture
{
    public const int Count = 400;

    public static double[] Signal { get; } = [.. Enumerable.Range(0, Count)
        .Select(i => Math.Round((1 / (1 + Math.Pow((i - 150) / 4.0, 2))) + (0.01 * Math.Sin(i * i)) - 0.1, 4))];

    /// <summary>Each layout's text, and the number and name of its signal column.</summary>
    public static Dictionary<string, (string Text, int Number, string Name)> Layouts { get; } = new()
    {
        ["Tektronix TDS"] = (Rows((i, t, y) => $"{Beside(i, "CH1")},,{t,17:F12},{y,10:F5},"), 5, "CH1"),
        ["Tektronix OpenChoice"] = (
            Rows((i, t, y) =>
                $"{Beside(i, "CH1")},,{t * 1e3:F3}E-3,{Ramp(i)},,{Beside(i, "CH2")},,{t * 1e3:F3}E-3,{y},"), 11, "CH2"),
        ["Tektronix MSO"] = (
            "Model,MSO44\nFirmware Version,1.4\n\nRecord Length,400\nGating,0.0% to 100.0%\n,\nLabel,\nTIME,CH1\n"
            + Rows((_, t, y) => $"{t:e5},{y}"), 2, "CH1"),
        ["Keysight"] = (
            "x-axis,1\nsecond,Volt\n-20.1E-03,\n"
            + Rows((_, t, y) => $"{t:+0.0000E+00;-0.0000E+00},{y:+0.0000E+00;-0.0000E+00}")
            + "+20.0E-03,\n", 2, "1"),
        ["R&S"] = ("in s,C2 in V\n" + Rows((_, t, y) => $"{t:E5},{y:E4}"), 2, "C2 in V"),
        ["LeCroy"] = (
            "LECROYWS104Õ,54569,Waveform\nSegments,1,SegmentSize,400\nSegment,TrigTime,TimeSinceSegment1\n"
            + "#1,26-Nov-2024 16:54:59,0   \nTime,Ampl\n" + Rows((_, t, y) => $"{t},{y}"), 2, "Ampl"),
        ["Rigol"] =
            ("X,CH1,Start,Increment,\nSequence,Volt,-2.0e-02,1.0e-04\n" + Rows((i, _, y) => $"{i},{y:e4},"), 2, "CH1"),
        ["Siglent"] = (
            "Record Length,Analog:400\nSample Interval,CH1:0.0001\nVertical Scale,CH1:0.5\nSource,CH1\nSecond,Volt\n"
            + Rows((_, t, y) => $"{t:F11},{y:F5}"), 2, "CH1"),
        ["GW Instek"] = (
            "Memory Length,400,\nSampling Period,1.0e-04,\nWaveform Data,\n"
            + Rows((_, t, y) => $"{t:e6},{y:e4},"), 2, ""),
        ["PicoScope"] =
            ("Zeit;Kanal A\n(ms);(V)\n\n" + Rows((_, t, y) => $"{t * 1e3:F8};{y:F8}").Replace('.', ','), 2, "Kanal A"),
        ["Moku"] = (
            "% Moku:Go Oscilloscope\n% Acquired 2024-05-01 T 10:00:00\n% Time (s), Channel A (V)\n"
            + Rows((_, t, y) => $"{t:e10}, {y:e10}"), 2, "Channel A (V)"),
        ["DigiLock"] =
            ("Aux out [V]\tAux in [V]\n" + Rows((_, t, y) => $"{t:0.0000E+0}\t{y:0.0000E+0}"), 2, "Aux in [V]"),
        ["DLC pro"] = (
            "\"Piezo Voltage (V)\";\"Fine In 1 (V)\";\n"
            + Rows((_, t, y) => $"{t + 60:F6};{y:F6};"), 2, "Fine In 1 (V)"),
        ["Red Pitaya"] = (Rows((i, _, y) => $"{i} {y}"), 2, ""),
        ["Red Pitaya SCPI"] = ("{" + Rows((_, _, y) => $"{y}").TrimEnd().Replace('\n', ',') + "}", 1, ""),
        ["LabVIEW"] = (
            "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n"
            + "Decimal_Separator\t,\n***End_of_Header***\t\n\t\n"
            + LabViewSegment + Rows((_, _, y) => $"\t{y:F6}").Replace('.', ','), 2, "Voltage"),
        ["NumPy"] = ("# t error\n" + Rows((_, t, y) => $"{t:e18} {y:e18}"), 2, "error"),
        ["pandas"] = (",0,1\n" + Rows((i, t, y) => $"{i},{t},{y}"), 3, "1"),
        ["aligned"] = ("Time (s)   Signal (V)\n" + Rows((_, t, y) => $"{t,9:F4} {y,12:F4}"), 2, "Signal (V)"),
        ["blank-separated titles"] = ("x(A) y(V)\n" + Rows((_, t, y) => $"{t}\t{y}"), 2, "y(V)"),
        ["logger"] = ("stamp,value\n" + Rows((i, _, y) => $"2024-05-01 10:{i / 60:D2}:{i % 60:D2},{y}"), 2, "value"),
        ["unsplit Excel"] = (Rows((_, t, y) => $"\"{t:F4},{y}\""), 2, ""),
        ["one column"] = (Rows((_, _, y) => $"{y}"), 1, ""),
        ["one column, decimal comma"] = (Rows((_, _, y) => $"{y:F4}").Replace('.', ','), 1, ""),
    };

    public static string LabViewSegment =>
        "Channels\t1\t\nSamples\t400\t\nDate\t2024/05/01\t\nY_Unit_Label\tVolts\t\nX_Dimension\tTime\t\n"
        + "X0\t0,0000E+0\t\nDelta_X\t0,000100\t\n***End_of_Header***\t\t\nX_Value\tVoltage\tComment\n";

    public static string Rows(Func<int, double, double, FormattableString> row) =>
        string.Concat(Signal.Select((y, i) => Invariant(row(i, (i - 200) / 1e4, y)) + "\n"));

    public static double Ramp(int i) => Math.Round((Math.Abs(i - 250) / 100.0) + (0.004 * Math.Sin(i * i)), 3);

    public static TraceTable Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static TraceTable Read(byte[] bytes) => TraceFile.Read(new MemoryStream(bytes), "trace.csv");

    private static string Beside(int row, string source) => row switch
    {
        0 => "Record Length,4.000000e+02",
        1 => "Sample Interval,1.000000e-04",
        6 => $"Source,{source}",
        7 => "Vertical Units,V",
        8 => "Vertical Scale,5.000000e-01",
        _ => ",",
    };
}
