using LockPlugin.Atoms;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>A Gaussian absorption well. Its width is set by temperature alone, so it measures the scale.</summary>
/// <param name="Centre">Its centre, in samples.</param>
/// <param name="Width">Its full width at half maximum, in samples.</param>
internal sealed record DopplerWell(double Centre, double Width)
{
    private const double VariancePerSquaredWidth = 0.18034;

    // Warm and opaque cells give wells wider than at room temperature.
    private const double UsualBroadening = 0.98, LogWidthSigma = 0.18;
    private const double CentreSigmaWidths = 0.1;

    // The chance that the well is something else, such as a turnaround; and the density of its log width then.
    private const double Unrelated = 0.05, UnrelatedDensity = 0.4;

    /// <summary>The odds that this well is the one about a placed manifold's line.</summary>
    public double Odds(Manifold manifold, SpectralLine line, double lineSample, double signedMhzPerSample)
    {
        double weight = 0, mean = 0, square = 0;
        foreach (SpectralLine other in manifold.Lines)
        {
            double offset = other.FrequencyMHz - line.FrequencyMHz;
            if (!other.IsCrossover && Math.Abs(offset) < 1.25 * manifold.DopplerWidthMHz)
            {
                weight += other.Strength;
                mean += other.Strength * offset;
                square += other.Strength * offset * offset;
            }
        }

        if (weight == 0)
        {
            return 1;
        }

        mean /= weight;
        double spread = ((square / weight) - (mean * mean)) / VariancePerSquaredWidth;
        double widthMHz = UsualBroadening * Math.Sqrt(Numbers.Square(manifold.DopplerWidthMHz) + spread);
        double offCentre = (lineSample + (mean / signedMhzPerSample) - Centre) / Width;
        double odds = Numbers.HeavyNormal(Math.Log(Width * Math.Abs(signedMhzPerSample) / widthMHz), LogWidthSigma)
            / UnrelatedDensity * Numbers.HeavyNormal(offCentre, CentreSigmaWidths);
        return Unrelated + ((1 - Unrelated) * odds);
    }
}
