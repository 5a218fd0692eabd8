namespace LockPlugin.Simulation;

/// <summary>One recorded sweep, for a simulated laser to use as its spectrum.</summary>
public sealed class RecordedSpectrum
{
    // The true tuning rate may be a fifth below the nominal one, and the range must still cover the trace.
    private const double RangePerTrace = 1.25;
    private const int MaxSamples = 20_000_000;

    /// <summary>Copies a trace.</summary>
    /// <param name="samples">The signal, in any unit, which is then taken as volts.</param>
    /// <param name="mhzPerSample">The rough frequency step per sample, as a magnitude.</param>
    /// <param name="targetSample">Where the target is, if that is known. Only the truth uses it.</param>
    /// <exception cref="SettingsException">The trace is too short or not finite, or the scale is unusable.</exception>
    public RecordedSpectrum(double[] samples, double mhzPerSample, double? targetSample = null)
    {
        if (samples.Length is < NumericOption.MinSamples or > MaxSamples
            || samples.Any(sample => double.IsNaN(sample) || double.IsInfinity(sample)))
        {
            throw new SettingsException(
                "replay", $"A trace to replay needs {NumericOption.MinSamples} to {MaxSamples} finite samples.");
        }

        NumericOption.Require("mhz_per_sample", mhzPerSample, 1e-5, 100);
        NumericOption.Require("target_sample", targetSample, 0, samples.Length - 1);
        Samples = [.. samples];
        MhzPerSample = mhzPerSample;
        TargetSample = targetSample;
    }

    /// <summary>The rough frequency step per sample.</summary>
    public double MhzPerSample { get; }

    /// <summary>Where the target is, if that is known.</summary>
    public double? TargetSample { get; }

    internal double[] Samples { get; }

    /// <summary>The default laser, with a voltage range that covers the trace and scans that fit in it.</summary>
    public LaserSettings SuitableLaser(string target, SignalKind signal)
    {
        var laser = new LaserSettings { Target = target, Signal = signal };
        laser.MaxVolts = RangePerTrace * Samples.Length * MhzPerSample / laser.MhzPerVolt;
        laser.ScanSpanVolts = Math.Min(laser.ScanSpanVolts, laser.MaxVolts);
        return laser;
    }
}
