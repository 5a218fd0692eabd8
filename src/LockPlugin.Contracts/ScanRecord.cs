namespace LockPlugin;

/// <summary>A scan that a call took: evenly spaced samples over one rising ramp, both ends included.</summary>
/// <param name="CenterVolts">The middle of the ramp.</param>
/// <param name="SpanVolts">The ramp's full width.</param>
/// <param name="ErrorVolts">The error channel. Do not modify.</param>
/// <param name="MonitorVolts">The monitor channel, if there is one. Do not modify.</param>
public sealed record ScanRecord(double CenterVolts, double SpanVolts, double[] ErrorVolts, double[]? MonitorVolts)
{
    /// <summary>The lines named in this scan.</summary>
    public IReadOnlyList<NamedLine> Lines { get; init; } = [];

    /// <summary>The actuator step from one sample to the next.</summary>
    public double VoltsPerSample => SpanVolts / (ErrorVolts.Length - 1);

    /// <summary>The actuator voltage at a sample index, which may be fractional.</summary>
    public double VoltsAt(double sample) => CenterVolts - (SpanVolts / 2) + (sample * VoltsPerSample);

    /// <summary>The fractional sample index of an actuator voltage.</summary>
    public double SampleAt(double volts) => (volts - CenterVolts + (SpanVolts / 2)) / VoltsPerSample;
}
