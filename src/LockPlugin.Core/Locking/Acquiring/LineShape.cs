namespace LockPlugin.Locking;

/// <summary>What a servo needs to know of a dispersive line, read off a scan with no model of its shape.</summary>
/// <param name="Volts">The middle of its steep part.</param>
/// <param name="SetpointVolts">The signal there, which is rarely zero.</param>
/// <param name="SlopeVoltsPerVolt">d(error)/d(actuator) there.</param>
/// <param name="HeightVolts">The smaller lobe, from the set point.</param>
/// <param name="WidthVolts">The distance between the lobes.</param>
/// <param name="NoiseVolts">The scan's noise per sample.</param>
internal sealed record LineShape(
    double Volts, double SetpointVolts, double SlopeVoltsPerVolt, double HeightVolts, double WidthVolts, double NoiseVolts)
{
    /// <summary>The line nearest to a voltage, or null if there is no slope between two lobes.</summary>
    public static LineShape? Measure(ScanRecord scan, double nearVolts, double roughWidthVolts)
    {
        var fit = new LocalFit(scan.ErrorVolts);
        double noiseVolts = LocalFit.NoiseRms(scan.ErrorVolts);

        // The second pass smooths to suit the width that the first has measured.
        LineShape? rough = Measure(scan, fit, nearVolts, roughWidthVolts, noiseVolts);
        return rough is null ? null : Measure(scan, fit, rough.Volts, rough.WidthVolts, noiseVolts);
    }

    /// <summary>Half of a window that covers a share of the line's width.</summary>
    public static int HalfWindow(double widthSamples, double share) => Math.Max(1, (int)(widthSamples * share / 2));

    private static LineShape? Measure(ScanRecord scan, LocalFit fit, double nearVolts, double widthVolts, double noiseVolts)
    {
        double width = Math.Max(2, widthVolts / scan.VoltsPerSample);
        int coarse = HalfWindow(width, 0.6);
        int[] nearby = Around(scan.SampleAt(nearVolts), 0.6 * width, fit.Length);
        if (nearby.Length == 0)
        {
            return null;
        }

        int steepest = nearby.OrderByDescending(i => Math.Abs(fit.Slope(i, coarse))).First();
        double peakSlope = fit.Slope(steepest, coarse);
        int sign = Math.Sign(peakSlope);
        int low = Lobe(fit, steepest, -1, sign, width);
        int high = Lobe(fit, steepest, +1, sign, width);

        // The centroid of the steep part: less noisy than the steepest sample, and with unequal lobes nearer to the
        // resonance than the zero crossing is.
        double weights = 0;
        double moment = 0;
        for (int i = low; i <= high; i++)
        {
            double weight = Math.Max(0, sign * (fit.Slope(i, coarse) - (0.6 * peakSlope)));
            weights += weight;
            moment += weight * i;
        }

        if (weights <= 0 || high - low < 2)
        {
            return null;
        }

        double center = moment / weights;
        int fine = (int)(width / 10);
        double setpointVolts = fit.Level(center, fine);
        double heightVolts = Math.Min(
            sign * (fit.Level(high, fine) - setpointVolts), sign * (setpointVolts - fit.Level(low, fine)));
        double slope = fit.Slope((int)Math.Round(center), HalfWindow(width, 0.3)) / scan.VoltsPerSample;
        return heightVolts > 0 && slope * sign > 0
            ? new LineShape(scan.VoltsAt(center), setpointVolts, slope, heightVolts, (high - low) * scan.VoltsPerSample, noiseVolts)
            : null;
    }

    /// <summary>The first extreme on one side of the slope, so that a stronger neighbour is not mistaken for it.</summary>
    private static int Lobe(LocalFit fit, int from, int step, int sign, double width)
    {
        int halfWindow = HalfWindow(width, 0.4);
        int i = from;
        while (i + step >= 0 && i + step < fit.Length && Math.Abs(i - from) < 1.5 * width
            && sign * fit.Slope(i, halfWindow) > 0)
        {
            i += step;
        }

        return i;
    }

    private static int[] Around(double sample, double reach, int length)
    {
        int from = Math.Max(0, (int)Math.Floor(sample - reach));
        return [.. Enumerable.Range(from, Math.Max(0, Math.Min(length, (int)Math.Ceiling(sample + reach) + 1) - from))];
    }
}
