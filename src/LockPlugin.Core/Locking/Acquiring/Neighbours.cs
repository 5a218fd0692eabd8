using LockPlugin.Signals;

namespace LockPlugin.Locking;

/// <summary>
/// The other places in a scan where the same servo could settle, which are its other crossings of the set point, and
/// what tells the target from them.
/// </summary>
internal sealed class Neighbours
{
    // Bounds for lines that no scan has shown, and for a slow change before the lock is made afresh.
    private const double LowestRatio = 0.6;
    private const double HighestRatio = 1.4;

    // Hysteresis and a sloping power change slopes along a scan, so a probe on a neighbour may read this factor
    // nearer to the target than the scan says. What is then left between them must beat the probe's own scatter.
    private const double ScanErrorFactor = 1.13;
    private const double TwinFactor = 1.09 * ScanErrorFactor;

    // Beyond this a loop has not been pulled in by the line's own lobes.
    private const double MostReachWidths = 4;

    // Per sample; a proof averages several readings.
    private const double MonitorSigmas = 2;

    // The offset drifts, so the set point is also tried a little higher and lower, as shares of the line's height.
    private static readonly double[] LevelShares = [0, -0.15, 0.15];

    private readonly List<(double Sample, double Ratio)> _crossings = [];

    public Neighbours(LineShape line)
    {
        ScanRecord scan = line.Scan;
        var fit = new LocalFit(scan.ErrorVolts);
        double width = line.WidthVolts / scan.VoltsPerSample;
        double center = scan.SampleAt(line.Volts);

        // The trace from the set point, in units of the line's height, and rising through the target.
        double unitVolts = Math.Sign(line.SlopeVoltsPerVolt) * line.HeightVolts;
        double[] heights = [.. Enumerable.Range(0, fit.Length)
            .Select(i => (fit.Level(i, (int)(width / 6)) - line.SetpointVolts) / unitVolts)];
        double ownRun = Crossings(heights, 0).OrderBy(rise => Math.Abs(rise.Sample - center))
            .Select(rise => rise.Run).DefaultIfEmpty(width).First();
        _crossings.AddRange(
            from level in LevelShares
            from rise in Crossings(heights, level)
            where Math.Abs(rise.Sample - center) > width / 2
            select (rise.Sample, ownRun / rise.Run));

        ReachVolts = scan.VoltsPerSample * _crossings.Where(crossing => crossing.Ratio > LowestRatio * LowestRatio)
            .Select(crossing => 0.45 * Math.Abs(crossing.Sample - center)).Append(MostReachWidths * width).Min();
        MonitorToleranceVolts = scan.MonitorVolts is { } monitor ? Tolerance(monitor, center, width) : null;
    }

    public bool HasTwin => _crossings.Exists(crossing => IsTwin(crossing.Ratio));

    public double MinSlopeRatio => Math.Max(LowestRatio, Math.Sqrt(WeakerRatio * ScanErrorFactor));

    public double MaxSlopeRatio => Math.Min(HighestRatio, Math.Sqrt(StrongerRatio / ScanErrorFactor));

    /// <summary>
    /// The band for a first probe against a scan, which allows for piezo hysteresis and detector lag.
    /// </summary>
    public SlopeBand NewLockBand => new(
        Low: Numbers.Clamp(Math.Sqrt(WeakerRatio), 0.5, 0.67),
        Expected: 1,
        High: Numbers.Clamp(Math.Sqrt(StrongerRatio), 1.5, 2));

    /// <summary>
    /// How far a new lock may settle from where it was engaged: less than halfway to the next crossing.
    /// </summary>
    public double ReachVolts { get; }

    /// <summary>
    /// Half of the least by which the monitor differs on the baseline or on a twin, if that beats its noise.
    /// </summary>
    public double? MonitorToleranceVolts { get; }

    private double WeakerRatio => Ratios.Where(ratio => ratio < 1).DefaultIfEmpty(0).Max();

    private double StrongerRatio => Ratios.Where(ratio => ratio > 1).DefaultIfEmpty(double.PositiveInfinity).Min();

    private IEnumerable<double> Ratios => _crossings.Select(crossing => crossing.Ratio).Where(ratio => !IsTwin(ratio));

    private static bool IsTwin(double ratio) => ratio is > 1 / TwinFactor and < TwinFactor;

    /// <summary>
    /// Each rise through both of a probe's levels, and the samples between them: what a probe would measure.
    /// </summary>
    private static IEnumerable<(double Sample, double Run)> Crossings(double[] heights, double level)
    {
        (double low, double high) = (level - SetpointProbe.StepShareOfHeight, level + SetpointProbe.StepShareOfHeight);
        double? start = null;
        for (int i = 1; i < heights.Length; i++)
        {
            double At(double height) => i - ((heights[i] - height) / (heights[i] - heights[i - 1]));
            start = heights[i - 1] < low && heights[i] >= low ? At(low) : start;
            if (start is { } from && heights[i] >= high)
            {
                yield return ((from + At(high)) / 2, At(high) - from);
                start = null;
            }
        }
    }

    private double? Tolerance(double[] monitor, double center, double width)
    {
        var fit = new LocalFit(monitor);
        double Level(double sample) => fit.Level(sample, (int)(width / 6));
        double baseline = (Level(center - (2 * width)) + Level(center + (2 * width))) / 2;
        double toleranceVolts = _crossings.Where(crossing => IsTwin(crossing.Ratio))
            .Select(crossing => Level(crossing.Sample)).Append(baseline)
            .Min(level => Math.Abs(level - Level(center))) / 2;
        return toleranceVolts > MonitorSigmas * Robust.SigmaFromBends(monitor) ? toleranceVolts : null;
    }
}
