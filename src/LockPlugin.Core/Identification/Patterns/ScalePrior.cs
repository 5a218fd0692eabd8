using LockPlugin.Atoms;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>How likely a frequency scale is, from the caller's rough figure and the line width that it implies.</summary>
/// <param name="Kind">The spectroscopy.</param>
/// <param name="RoughMhzPerSample">The caller's figure, if any.</param>
/// <param name="Tolerance">The share by which that may be off.</param>
internal sealed record ScalePrior(SignalKind Kind, double? RoughMhzPerSample, double Tolerance)
{
    // Lines are looked for between these multiples of the natural width. A derivative's lobes are 0.58 apart.
    private const double Narrowest = 0.45, Widest = 10;

    // The rough figure may be plain wrong, by up to this factor. Such readings only ever count as rivals.
    private const double WrongChance = 0.002, WrongFactor = 3;
    private const double EdgeSigma = 0.04;

    // The density of the log width of an unknown line.
    private const double UnknownWidthDensity = 0.4;

    // Below this many samples, a line's apparent width is the sampling's.
    private const double ResolvedSamples = 3;

    private double LogTolerance { get; } = -Math.Log(1 - Numbers.Clamp(Tolerance, 0.01, 0.9));

    /// <summary>The widths, in samples, that lines of these manifolds may have.</summary>
    public Stretch Widths(IReadOnlyList<Manifold> manifolds) => RoughMhzPerSample is { } rough
        ? new Stretch(
            Narrowest * manifolds.Min(manifold => manifold.NaturalWidthMHz) / rough,
            Widest * manifolds.Max(manifold => manifold.NaturalWidthMHz) / rough)
        : new Stretch(0, double.MaxValue);

    /// <summary>A quick test of whether a scale is worth trying.</summary>
    public bool Allows(Manifold manifold, double mhzPerSample, double widthSamples)
    {
        double naturalWidths = mhzPerSample * widthSamples / manifold.NaturalWidthMHz;
        double offBy = mhzPerSample / RoughMhzPerSample ?? 1;
        return naturalWidths > Narrowest && (naturalWidths < 1.5 * Widest || widthSamples < ResolvedSamples)
            && (Math.Max(offBy, 1 / offBy) < WrongFactor || !Contradicts(mhzPerSample));
    }

    /// <summary>Whether a scale is outside what the caller allowed.</summary>
    public bool Contradicts(double mhzPerSample) =>
        RoughMhzPerSample is { } rough && Math.Abs(Math.Log(mhzPerSample / rough)) > LogTolerance + (2 * EdgeSigma);

    /// <summary>The density of the log of the scale.</summary>
    public double Density(Manifold manifold, double mhzPerSample, double widthSamples)
    {
        double byWidth = WidthDensity(manifold, mhzPerSample, widthSamples);
        if (RoughMhzPerSample is not { } rough)
        {
            return byWidth;
        }

        double off = Math.Abs(Math.Log(mhzPerSample / rough));
        double byRough = Numbers.Normal(off, 0.7 * LogTolerance)
            * Math.Exp(-Numbers.Square(Math.Max(0, off - LogTolerance) / EdgeSigma) / 2);
        return (byRough + (WrongChance / (2 * Math.Log(WrongFactor)))) * byWidth / UnknownWidthDensity;
    }

    // Power broadening makes absorption lines about three natural widths wide; lock signals are kept narrower.
    private double WidthDensity(Manifold manifold, double mhzPerSample, double widthSamples)
    {
        double usual = Kind is SignalKind.Sas or SignalKind.Fm ? 3 : 2;
        double width = mhzPerSample * widthSamples / manifold.NaturalWidthMHz;
        if (widthSamples < ResolvedSamples && width > usual)
        {
            width = Math.Max(usual, width * Numbers.Square(widthSamples / ResolvedSamples));
        }

        double belowNatural = Math.Min(0, Math.Log(width / 0.9));
        return Numbers.HeavyNormal(Math.Log(width / usual), manifold.IsCustom ? 0.8 : 0.53)
            * Math.Exp(-Numbers.Square(belowNatural / (Kind == SignalKind.Sas ? 0.15 : 0.3)) / 2);
    }
}
