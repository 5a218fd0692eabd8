using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Search;

/// <summary>
/// Names a line that stands alone in its scan, as the cycling line of real MTS often does, from what lies outside that
/// scan: a wavemeter reading, or another manifold at the right distance on the right side.
/// </summary>
internal sealed class LoneLines(LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band, int tuningSign)
{
    // The rig's 20%, and curvature.
    private const double DistanceFactor = 1.3;

    // A cycling line is several times its crossovers, and is no marginal detection.
    private const double Dominance = 2;
    private const double LeastSnr = 10;

    private readonly List<(double Volts, SpectralLine? Line)> landmarks = [];
    private readonly List<(double Volts, double FrequencyMHz)> readings = [];

    /// <summary>From the rig, the last lock, a named manifold or the wavemeter; 0 while unknown.</summary>
    public int TuningSign { get; private set; } = tuningSign;

    /// <summary>The scan's one dominant feature, if it could be the target.</summary>
    public Feature? Candidate(IdentifyResult seen)
    {
        Feature[] byHeight = [.. seen.Features.OrderByDescending(feature => Math.Abs(feature.Amplitude))];
        return IsCycling(target) && seen.Manifolds.Count == 0 && byHeight is [{ Snr: >= LeastSnr } first, ..]
            && (byHeight.Length == 1 || Math.Abs(first.Amplitude) > Dominance * Math.Abs(byHeight[1].Amplitude))
                ? first
                : null;
    }

    public void NoteScan(ScanRecord scan, IdentifyResult seen)
    {
        foreach (ManifoldMatch match in seen.Manifolds)
        {
            TuningSign = match.Direction;
            landmarks.Add((scan.VoltsAt(match.Lines[0].Sample), match.Lines[0].Line));
        }

        if (Candidate(seen) is { } lone)
        {
            landmarks.Add((scan.VoltsAt(lone.Sample), null));
        }
    }

    public void NoteWavemeter(double volts, double frequencyMHz)
    {
        if (readings.Count > 0 && readings[readings.Count - 1] is var (lastVolts, lastMHz)
            && Math.Abs(volts - lastVolts) > laser.ScanSpanVolts / 4
            && IsPlausibleRate(Math.Abs((frequencyMHz - lastMHz) / (volts - lastVolts))))
        {
            TuningSign = Math.Sign((frequencyMHz - lastMHz) * (volts - lastVolts));
        }

        readings.Add((volts, frequencyMHz));
    }

    public void Forget()
    {
        landmarks.Clear();
        readings.Clear();
    }

    /// <summary>The signed tuning rate if a lone line at that voltage is surely the target; otherwise null.</summary>
    public double? Confirm(double volts)
    {
        if (readings.Count > 0 && readings[readings.Count - 1] is var (readVolts, readMHz) && !target.Manifold.IsCustom)
        {
            // The lock proof reads the wavemeter again on the line, which settles what this leaves rough.
            double awayMHz = Math.Abs(target.FrequencyMHz - readMHz);
            double rangeMHz = Math.Abs(volts - readVolts) * laser.MhzPerVolt;
            if (TuningSign != 0 && Math.Abs(rangeMHz - awayMHz) < (0.3 * awayMHz) + (2 * laser.WavemeterToleranceMHz))
            {
                return TuningSign * laser.MhzPerVolt;
            }
        }

        // With the sign unknown, either of two lone lines could be the lower in frequency.
        double[] rates =
        [
            .. from landmark in landmarks
               where TuningSign != 0 && Math.Abs(landmark.Volts - volts) > laser.ScanSpanVolts / 4
               from line in landmark.Line is { } known ? [known] : band.SelectMany(other => other.Lines).Where(IsCycling)
               where line.Manifold != target.Manifold
               let rate = (line.FrequencyMHz - target.FrequencyMHz) / (landmark.Volts - volts)
               where IsPlausibleRate(rate * TuningSign)
               select rate,
        ];
        return rates.Length > 0 ? rates[rates.Length - 1] : null;
    }

    /// <summary>Only such a line can be trusted to be the one that shows.</summary>
    private bool IsCycling(SpectralLine line) => Visibility.Dominates(line, laser.Signal);

    private bool IsPlausibleRate(double mhzPerVolt) =>
        mhzPerVolt > laser.MhzPerVolt / DistanceFactor && mhzPerVolt < laser.MhzPerVolt * DistanceFactor;
}
