namespace LockPlugin.Simulation.Emulators;

/// <summary>
/// The scan module. It starts at the bottom of its waveform, so switching it on makes the output jump.
/// </summary>
/// <param name="Waveform">The label of its shape.</param>
/// <param name="AmplitudeVolts">Peak to peak.</param>
/// <param name="PeriodSeconds">One rise and one fall.</param>
/// <param name="StartSeconds">When it was switched on.</param>
internal sealed record ScanGenerator(string Waveform, double AmplitudeVolts, double PeriodSeconds, double StartSeconds)
{
    public double VoltsAt(double seconds)
    {
        double phase = (seconds - StartSeconds) / PeriodSeconds % 1;
        return AmplitudeVolts * Waveform switch
        {
            "triangle" => 0.5 - Math.Abs((2 * phase) - 1),
            "sine" => -Math.Cos(2 * Math.PI * phase) / 2,
            "square" => phase < 0.5 ? -0.5 : 0.5,
            _ => phase - 0.5,
        };
    }

    /// <summary>The first start of a period at or after the given time.</summary>
    public double NextTrough(double seconds) =>
        StartSeconds + (Math.Ceiling((seconds - StartSeconds) / PeriodSeconds) * PeriodSeconds);
}
