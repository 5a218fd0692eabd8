namespace LockPlugin.Traces;

/// <summary>Tells spectra from time axes, ramps and triggers by their shape alone.</summary>
internal sealed class ColumnShape
{
    /// <summary>Few enough to average a ramp's noise away, and enough for several periods.</summary>
    private const int CoarseBins = 128;

    /// <summary>Enough to resolve narrow lines in a sweep over a whole band.</summary>
    private const int FineBins = 2048;

    public ColumnShape(double[] values)
    {
        double[] fine = Bin(values, FineBins);
        Role = values.Length < 3 || IsLevel(values) ? ColumnRole.Level
            : IsMonotonic(values) ? ColumnRole.Axis
            : IsRamp(Bin(values, CoarseBins), fine) ? ColumnRole.Ramp
            : ColumnRole.Signal;
        Detail = Role == ColumnRole.Signal ? MeasureDetail(fine) : 0;
    }

    public ColumnRole Role { get; }

    /// <summary>How far narrow structure stands out of the noise; about 1 for noise or smooth curves.</summary>
    public double Detail { get; }

    private static bool IsMonotonic(double[] values)
    {
        (bool rises, bool falls) = (false, false);
        for (int i = 1; i < values.Length && !(rises && falls); i++)
        {
            rises |= values[i] > values[i - 1];
            falls |= values[i] < values[i - 1];
        }

        return rises != falls;
    }

    private static bool IsLevel(double[] values)
    {
        (double low, double high) = (values.Min(), values.Max());
        double margin = (high - low) / 5;
        return values.Count(value => value > low + margin && value < high - margin) <= values.Length / 500
            && (margin == 0 || Math.Min(values.Count(v => v <= low + margin), values.Count(v => v >= high - margin))
                > values.Length / 50);
    }

    /// <summary>A ramp keeps one speed nearly everywhere, and has no lines on it.</summary>
    private static bool IsRamp(double[] coarse, double[] fine)
    {
        double[] speeds = [.. coarse.Skip(2).Select((value, i) => Math.Abs(value - coarse[i]))];
        double usual = Quantile(speeds, 0.5);
        double range = fine.Max() - fine.Min();
        return speeds.Count(speed => Math.Abs(speed - usual) < usual / 4) > 0.75 * speeds.Length
            && usual * coarse.Length > range && Quantile(Bends(fine, 4), 0.97) < range / 25;
    }

    private static double MeasureDetail(double[] fine)
    {
        double[] noise = Bends(fine, 1);
        double floor = Math.Max(Quantile(noise, 0.7), noise.Average() / 2);
        double Excess(int lag) => Quantile(Bends(fine, lag), 0.99) / Math.Max(Quantile(Bends(fine, lag), 0.6), floor);
        return floor > 0 ? Math.Max(Excess(2), Math.Max(Excess(6), Excess(18))) / 3 : 0;
    }

    /// <summary>How far each value lies from the chord between its neighbours at that distance.</summary>
    private static double[] Bends(double[] values, int lag) =>
        [.. values.Skip(2 * lag).Select((value, i) => Math.Abs(((value + values[i]) / 2) - values[i + lag]))];

    private static double Quantile(double[] values, double share) =>
        values.Length == 0 ? 0 : values.OrderBy(value => value).ElementAt((int)(share * values.Length));

    private static double[] Bin(double[] values, int maxBins)
    {
        int size = Math.Max(1, (values.Length + maxBins - 1) / maxBins);
        double[] means = new double[values.Length / size];
        for (int i = 0; i < means.Length * size; i++)
        {
            means[i / size] += values[i] / size;
        }

        return means;
    }
}
