namespace LockPlugin.DigiLock;

/// <summary>The straight line that a frame's piezo channel follows, which gives each sample its voltage.</summary>
internal sealed class Ramp
{
    // The ends of a frame hold the turnarounds.
    private const double EdgeFraction = 0.05;

    // Real frames show 97.7% of the ramp, and read the offset to a few millivolts.
    private const double AmplitudeTolerance = 0.1;
    private const double BendTolerance = 0.01;
    private const double ReadingToleranceVolts = 0.01;

    private readonly double[] _errorVolts;
    private readonly double _voltsPerSample;
    private readonly double _bendVolts;

    public Ramp(ScopeFrame frame)
    {
        _errorVolts = frame.ErrorVolts;
        int edge = (int)(_errorVolts.Length * EdgeFraction);
        double[] volts = [.. frame.PiezoVolts.Skip(edge).Take(_errorVolts.Length - (2 * edge))];
        double[] places = [.. volts.Select((_, index) => index - ((volts.Length - 1) / 2.0))];
        CenterVolts = volts.Average();
        _voltsPerSample = places.Zip(volts, (place, value) => place * value).Sum() / places.Sum(place => place * place);
        _bendVolts =
            places.Zip(volts, (place, value) => Math.Abs(value - CenterVolts - (place * _voltsPerSample))).Average();
    }

    public double CenterVolts { get; }

    public double SpanVolts => _voltsPerSample * (_errorVolts.Length - 1);

    /// <summary>
    /// Whether this is the rising ramp that was asked for, and not an earlier or an unsynchronised one.
    /// </summary>
    public bool Matches(double centerVolts, double amplitudeVolts) =>
        Math.Abs(SpanVolts - amplitudeVolts) < AmplitudeTolerance * amplitudeVolts
        && Math.Abs(CenterVolts - centerVolts) < (AmplitudeTolerance / 2 * amplitudeVolts) + ReadingToleranceVolts
        && _bendVolts < BendTolerance * amplitudeVolts;

    /// <summary>
    /// The error signal at evenly spaced voltages. Past an end of the frame, its last sample stands in.
    /// </summary>
    public double[] Resample(double centerVolts, double spanVolts)
    {
        int last = _errorVolts.Length - 1;
        double[] samples = new double[last + 1];
        for (int index = 0; index <= last; index++)
        {
            double volts = centerVolts + (spanVolts * (((double)index / last) - 0.5));
            double place = Math.Max(0, Math.Min(last, (last / 2.0) + ((volts - CenterVolts) / _voltsPerSample)));
            int left = Math.Min(last - 1, (int)place);
            samples[index] = _errorVolts[left] + ((place - left) * (_errorVolts[left + 1] - _errorVolts[left]));
        }

        return samples;
    }
}
