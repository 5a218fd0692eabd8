using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>How likely a frequency scale is, from the caller's rough figure and the line width it implies.</summary>
/// <param name="kind">The spectroscopy.</param>
/// <param name="roughMhzPerSample">The caller's figure, if any.</param>
/// <param name="tolerance">The share by which that may be off.</param>
internal sealed class ScalePrior(SignalKind kind, double? roughMhzPerSample, double tolerance)
{
    // The rough figure may be plain wrong, by up to this factor. Such readings only ever count as rivals.
    private const double WrongChance = 0.002, WrongFactor = 3;
    private const double EdgeSigma = 0.04;

    // The density of the log width of an unknown line.
    private const double UnknownWidthDensity = 0.4;

    // Below this many samples, a line's apparent width is the sampling's.
    private const double ResolvedSamples = 3;

    private readonly double _logTolerance = -Math.Log(1 - Numbers.Clamp(tolerance, 0.02, 0.9));

    // No line is narrower than nature allows, but a dispersive line's width is measured less well than a peak's.
    private readonly double _belowNaturalSigma = kind == SignalKind.Sas ? 0.15 : 0.3;

    public double? RoughMhzPerSample => roughMhzPerSample;

    /// <summary>The widths, in samples, that narrow lines may have.</summary>
    public Stretch Widths(Pattern[] patterns) => roughMhzPerSample is { } rough
        ? new Stretch(
            patterns.Min(pattern => pattern.NarrowestMHz) / rough,
            Math.Max(ResolvedSamples, patterns.Where(one => !one.IsWells).Max(one => one.WidestMHz) / rough))
        : new Stretch(0, double.MaxValue);

    /// <summary>A quick test of whether a scale is worth trying.</summary>
    public bool Allows(Pattern pattern, double mhzPerSample, double widthSamples)
    {
        double widthMHz = mhzPerSample * widthSamples, offBy = mhzPerSample / roughMhzPerSample ?? 1;
        return widthMHz > pattern.NarrowestMHz
            && widthMHz < 1.2 * pattern.WidestMHz
            && (Math.Max(offBy, 1 / offBy) < WrongFactor || !Contradicts(mhzPerSample));
    }

    /// <summary>Whether a scale is outside what the caller allowed.</summary>
    public bool Contradicts(double mhzPerSample) =>
        roughMhzPerSample is { } rough && Math.Abs(Math.Log(mhzPerSample / rough)) > _logTolerance + (2 * EdgeSigma);

    /// <summary>The density of the log of a placement's scale.</summary>
    public double Density(Placement placement)
    {
        double byWidth = WidthDensity(placement.Pattern, placement.MhzPerSample, placement.ResonanceWidth);
        if (roughMhzPerSample is not { } rough)
        {
            return byWidth;
        }

        double off = Math.Abs(Math.Log(placement.MhzPerSample / rough));
        double byRough = Numbers.Normal(off, 0.5 * _logTolerance)
            * Math.Exp(-Numbers.Square(Math.Max(0, off - _logTolerance) / EdgeSigma) / 2);
        return (byRough + (WrongChance / (2 * Math.Log(WrongFactor)))) * byWidth / UnknownWidthDensity;
    }

    private double WidthDensity(Pattern pattern, double mhzPerSample, double widthSamples)
    {
        double widthMHz = mhzPerSample * widthSamples;
        if (widthSamples < ResolvedSamples && widthMHz > pattern.UsualWidthMHz)
        {
            widthMHz = Math.Max(pattern.UsualWidthMHz, widthMHz * Numbers.Square(widthSamples / ResolvedSamples));
        }

        double belowNatural = Math.Min(0, Math.Log(widthMHz / (0.9 * pattern.Manifold.NaturalWidthMHz)));
        return Numbers.HeavyNormal(Math.Log(widthMHz / pattern.UsualWidthMHz), pattern.LogWidthSigma)
            * Math.Exp(-Numbers.Square(belowNatural / _belowNaturalSigma) / 2);
    }
}
