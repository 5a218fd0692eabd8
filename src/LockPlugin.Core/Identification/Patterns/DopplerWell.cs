using LockPlugin.Atoms;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>A Gaussian absorption well. Its width is set by temperature alone, so it measures the scale.</summary>
/// <param name="Centre">Its centre, in samples.</param>
/// <param name="Width">Its full width at half maximum, in samples.</param>
internal sealed record DopplerWell(double Centre, double Width)
{
    // 1 / (8 ln 2).
    private const double VariancePerSquaredWidth = 0.18034;

    // Transitions closer than this many Doppler widths make one well.
    private const double MergingWidths = 1.25;
    private const double LogWidthSigma = 0.18;
    private const double CentreSigmaWidths = 0.1;

    // The chance that the well is something else, such as a turnaround; and the density of its log width then.
    private const double Unrelated = 0.08, UnrelatedDensity = 0.4;

    /// <summary>Whether a kind of signal has wells, or their derivative, under its lines.</summary>
    public static bool ShowsIn(SignalKind kind) => kind is SignalKind.Sas or SignalKind.Fm;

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

    /// <summary>The odds that this well is the one about a placement's tallest line.</summary>
    public double Odds(Placement placement)
    {
        (double centreMHz, double widthMHz, double share) =
            Predict(placement.Manifold, placement.Manifold.Lines[placement.TallestLine]);
        if (share == 0)
        {
            return 1;
        }

        double centre = placement.Tallest.Position
            + (placement.Direction * (centreMHz - placement.TallestMHz) / placement.MhzPerSample);
        double odds = Numbers.HeavyNormal(Math.Log(Width * placement.MhzPerSample / widthMHz), LogWidthSigma)
            / UnrelatedDensity * Numbers.HeavyNormal((centre - Centre) / Width, CentreSigmaWidths);
        return Unrelated + ((1 - Unrelated) * odds);
    }
}
