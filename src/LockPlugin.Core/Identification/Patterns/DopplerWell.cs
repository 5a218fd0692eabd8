using LockPlugin.Atoms;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>A Gaussian absorption well. Its width is set by temperature alone, so it measures the scale.</summary>
/// <param name="Centre">Its centre, in samples.</param>
/// <param name="Width">Its full width at half maximum, in samples.</param>
internal sealed record DopplerWell(double Centre, double Width)
{
    private const double VariancePerSquaredWidth = 0.18034;

    // Transitions closer than this many Doppler widths make one well.
    private const double MergingWidths = 1.25;
    private const double LogWidthSigma = 0.18;
    private const double CentreSigmaWidths = 0.1;

    // The chance that the well is something else, such as a turnaround; and the density of its log width then.
    private const double Unrelated = 0.08, UnrelatedDensity = 0.4;

    /// <summary>The well that a line sits in, and its share of the manifold's absorption.</summary>
    public static (double CentreMHz, double WidthMHz, double Share) Predict(Manifold manifold, SpectralLine line)
    {
        double weight = 0, mean = 0, square = 0, originMHz = manifold.Lines[0].FrequencyMHz;
        foreach (SpectralLine other in manifold.Lines)
        {
            if (!other.IsCrossover
                && Math.Abs(other.FrequencyMHz - line.FrequencyMHz) < MergingWidths * manifold.DopplerWidthMHz)
            {
                double offset = other.FrequencyMHz - originMHz;
                weight += other.Strength;
                mean += other.Strength * offset;
                square += other.Strength * offset * offset;
            }
        }

        mean /= weight;
        double spread = ((square / weight) - (mean * mean)) / VariancePerSquaredWidth;
        return (originMHz + mean, Math.Sqrt(Numbers.Square(manifold.DopplerWidthMHz) + spread), weight);
    }

    /// <summary>The odds that this well is the one about a placed manifold's line.</summary>
    public double Odds(Manifold manifold, SpectralLine line, double lineSample, double signedMhzPerSample)
    {
        (double centreMHz, double widthMHz, double share) = Predict(manifold, line);
        if (share == 0)
        {
            return 1;
        }

        double offCentre = (lineSample + ((centreMHz - line.FrequencyMHz) / signedMhzPerSample) - Centre) / Width;
        double odds = Numbers.HeavyNormal(Math.Log(Width * Math.Abs(signedMhzPerSample) / widthMHz), LogWidthSigma)
            / UnrelatedDensity * Numbers.HeavyNormal(offCentre, CentreSigmaWidths);
        return Unrelated + ((1 - Unrelated) * odds);
    }
}
