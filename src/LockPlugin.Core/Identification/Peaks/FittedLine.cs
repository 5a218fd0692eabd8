namespace LockPlugin.Identification.Peaks;

/// <summary>A line's parameters in a <see cref="Layer"/>, in bins. <see cref="LineShape"/> explains them.</summary>
internal readonly record struct FittedLine(
    double Height, double Centre, double Width, double Compactness, double Skew = 0, double Imbalance = 0)
{
    // Wings are faded out over this many widths, slowly enough to pass for baseline.
    private const double ReachWidths = 40;

    /// <summary>Adds the line, times a factor, to binned values.</summary>
    public void AddTo(double[] values, LineShape shape, double factor)
    {
        double reach = ReachWidths * Width, perBin = 2 / Width, perReach = 1 / reach;
        int last = Math.Min(values.Length - 1, (int)(Centre + reach));
        for (int bin = Math.Max(0, (int)(Centre - reach) + 1); bin <= last; bin++)
        {
            double distance = bin - Centre, fade = 1 - (distance * distance * perReach * perReach);
            values[bin] += factor * Height * fade * fade * shape.At(distance * perBin, Compactness, Skew, Imbalance).Value;
        }
    }
}
