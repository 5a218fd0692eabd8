namespace LockPlugin.Devices;

/// <summary>The error signal against time.</summary>
/// <param name="ErrorVolts">Evenly spaced samples.</param>
/// <param name="SampleRateHz">The rate that the device really used.</param>
public sealed record ErrorRecording(double[] ErrorVolts, double SampleRateHz);
