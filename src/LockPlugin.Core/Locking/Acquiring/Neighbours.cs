namespace LockPlugin.Locking;

/// <summary>The other slopes in a scan that the same servo could hold, and what tells the target from them.</summary>
internal sealed class Neighbours
{
    // Bounds for lines that no scan has shown, and for a slow change before the lock is made afresh.
    private const double LowestRatio = 0.6;
    private const double HighestRatio = 1.4;

    // Slopes within this factor differ by less than the probe repeats from hour to hour.
    private const double TwinFactor = 1.15;

    private const double WeakestRatio = 0.08;
    private const double MonitorSigmas = 4;

    private readonly List<(int Sample, double Ratio)> slopes = [];

    private Neighbours()
    {
    }

    public bool HasTwin => slopes.Exists(slope => IsTwin(slope.Ratio));

    /// <summary>Halfway, as a factor, to the nearest weaker slope.</summary>
    public double MinSlopeRatio => Math.Max(LowestRatio, Math.Sqrt(WeakerRatio));

    /// <summary>Halfway, as a factor, to the nearest stronger slope.</summary>
    public double MaxSlopeRatio => Math.Min(HighestRatio, Math.Sqrt(StrongerRatio));

    /// <summary>The band for a first probe against a scan, which allows for piezo hysteresis and detector lag.</summary>
    public SlopeBand NewLockBand =>
        new(Math.Min(0.67, Math.Max(0.5, Math.Sqrt(WeakerRatio))), 1, Math.Max(1.5, Math.Min(2, Math.Sqrt(StrongerRatio))));

    /// <summary>How far a new lock may settle from where it was engaged: less than halfway to the next slope.</summary>
    public double ReachVolts { get; private set; }

    /// <summary>Half of the least by which the monitor differs on the baseline or on a twin, if that beats its noise.</summary>
    public double? MonitorToleranceVolts { get; private set; }

    private double WeakerRatio => Ratios.Where(ratio => ratio < 1).DefaultIfEmpty(0).Max();

    private double StrongerRatio => Ratios.Where(ratio => ratio > 1).DefaultIfEmpty(double.PositiveInfinity).Min();

    private IEnumerable<double> Ratios => slopes.Select(slope => slope.Ratio).Where(ratio => !IsTwin(ratio));

    public static Neighbours Of(ScanRecord scan, LineShape line)
    {
        var fit = new LocalFit(scan.ErrorVolts);
        double width = line.WidthVolts / scan.VoltsPerSample;
        int halfWindow = LineShape.HalfWindow(width, 0.5);
        int center = (int)Math.Round(scan.SampleAt(line.Volts));
        double own = fit.Slope(center, halfWindow);
        double[] ratios = [.. Enumerable.Range(0, fit.Length).Select(i => fit.Slope(i, halfWindow) / own)];

        var found = new Neighbours { ReachVolts = 4 * line.WidthVolts };
        for (int i = halfWindow; i < ratios.Length - halfWindow; i++)
        {
            if (ratios[i] > WeakestRatio && Math.Abs(i - center) > width && IsPeak(ratios, i, (int)width))
            {
                found.slopes.Add((i, ratios[i]));
                if (ratios[i] > LowestRatio * LowestRatio)
                {
                    found.ReachVolts = Math.Min(found.ReachVolts, 0.45 * Math.Abs(i - center) * scan.VoltsPerSample);
                }
            }
        }

        found.MonitorToleranceVolts = scan.MonitorVolts is { } monitor ? found.Tolerance(monitor, center, width) : null;
        return found;
    }

    private static bool IsTwin(double ratio) => ratio is > 1 / TwinFactor and < TwinFactor;

    private static bool IsPeak(double[] values, int index, int reach)
    {
        for (int i = Math.Max(0, index - reach); i <= Math.Min(values.Length - 1, index + reach); i++)
        {
            if (values[i] > values[index])
            {
                return false;
            }
        }

        return true;
    }

    private double? Tolerance(double[] monitor, int center, double width)
    {
        var fit = new LocalFit(monitor);
        double Level(double sample) => fit.Level(sample, (int)(width / 6));
        double baseline = (Level(center - (2 * width)) + Level(center + (2 * width))) / 2;
        double toleranceVolts = slopes.Where(slope => IsTwin(slope.Ratio)).Select(slope => Level(slope.Sample))
            .Append(baseline).Min(level => Math.Abs(level - Level(center))) / 2;
        return toleranceVolts > MonitorSigmas * LocalFit.NoiseRms(monitor) / Math.Sqrt(2) ? toleranceVolts : null;
    }
}
