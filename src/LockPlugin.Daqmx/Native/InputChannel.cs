namespace LockPlugin.Daqmx.Native;

/// <summary>An analog input, expected to stay within plus or minus its range.</summary>
internal sealed record InputChannel(string Name, Terminals Terminals, double RangeVolts);
