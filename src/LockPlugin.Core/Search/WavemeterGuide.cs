using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Search;

/// <summary>
/// What wavemeter readings say of the lines in a scan. The lock proof reads the wavemeter again on the line.
/// </summary>
internal sealed class WavemeterGuide(LaserSettings laser, SpectralLine target)
{
    private const double LeastSnr = 10;

    private (double Volts, double FrequencyMHz)? _reading;

    /// <summary>0 until two readings have shown it.</summary>
    public int TuningSign { get; private set; }

    public void Note(double volts, double frequencyMHz)
    {
        if (_reading is var (lastVolts, lastMHz) && Math.Abs(volts - lastVolts) > laser.ScanSpanVolts / 4
            && TuningRate.IsPlausible(laser, Math.Abs((frequencyMHz - lastMHz) / (volts - lastVolts))))
        {
            TuningSign = Math.Sign((frequencyMHz - lastMHz) * (volts - lastVolts));
        }

        _reading = (volts, frequencyMHz);
    }

    /// <summary>Moves a scan far enough from the last reading for the next one to show the tuning sign.</summary>
    public ScanPlan Nudge(ScanPlan plan)
    {
        double stepVolts = 0.3 * plan.SpanVolts;
        return _reading is var (volts, _) && Math.Abs(plan.CenterVolts - volts) < stepVolts
            ? plan with { CenterVolts = volts + (2 * volts < laser.MinVolts + laser.MaxVolts ? stepVolts : -stepVolts) }
            : plan;
    }

    /// <summary>
    /// The strongest feature where a reading made within this scan puts the target, if the reading cannot be off by
    /// half the distance to the nearest line that the feature could otherwise be.
    /// </summary>
    public Feature? Pick(ScanRecord scan, IEnumerable<Feature> features, int tuningSign, double rivalMHz)
    {
        if (_reading is not var (volts, frequencyMHz) || Math.Abs(volts - scan.CenterVolts) > scan.SpanVolts)
        {
            return null;
        }

        double awayMHz = target.FrequencyMHz - frequencyMHz;
        double errorMHz = ((TuningRate.ErrorFactor - 1) * Math.Abs(awayMHz)) + laser.WavemeterToleranceMHz;
        double OffsetMHz(Feature feature) => (scan.VoltsAt(feature.Sample) - volts) * tuningSign * laser.MhzPerVolt;
        return features
            .Where(feature => tuningSign != 0 && errorMHz < rivalMHz / 2 && feature.Snr >= LeastSnr
                && Math.Abs(OffsetMHz(feature) - awayMHz) < errorMHz)
            .OrderBy(feature => Math.Abs(feature.Amplitude)).LastOrDefault();
    }
}
