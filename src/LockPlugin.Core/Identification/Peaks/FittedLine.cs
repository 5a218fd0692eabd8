namespace LockPlugin.Identification.Peaks;

/// <summary>A line in a <see cref="Layer"/>.</summary>
/// <param name="Height">Signed, as in <see cref="Feature.Amplitude"/>.</param>
/// <param name="Centre">In bins.</param>
/// <param name="Width">In bins, as in <see cref="LineShape"/>.</param>
/// <param name="Compactness">How fast its wings fall, as in <see cref="LineShape"/>.</param>
/// <param name="Skew">The share of the opposite symmetry, from a wrong demodulation phase or a slow detector.</param>
/// <param name="Imbalance">The share by which one lobe is larger and the other smaller, about the same zero.</param>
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
            double value = shape.At(distance * perBin, Compactness, Skew, Imbalance).Value;
            values[bin] += factor * Height * fade * fade * value;
        }
    }
}
