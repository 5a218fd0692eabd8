using System.Runtime.CompilerServices;

namespace LockPlugin.Identification.Peaks;

/// <summary>
/// The family of shapes that one kind of signal gives, of height about 1, against u, the distance from the centre in
/// half widths. A peak's width is taken at half height, and a dispersive line's from lobe to lobe.
/// </summary>
/// <param name="IsDispersive">Whether the line is odd about its centre.</param>
/// <param name="UsualCompactness">
/// 0 for Lorentzian wings; 1 for the faster ones of a squared Lorentzian or a Lorentzian's derivative.
/// </param>
/// <param name="SkewSigma">How much of the opposite symmetry is usually mixed in.</param>
internal sealed record LineShape(bool IsDispersive, double UsualCompactness, double SkewSigma)
{
    // These put the compact shapes' half height, or lobes of height 1, at u = ±1.
    private const double PeakStretch = 0.41421356, LobeStretch = 1.0 / 3, LobeGain = 16.0 / 9;

    /// <summary>Whether the electronics set the skew, and not each line's own optical pumping.</summary>
    public bool IsAlikeInAllLines { get; private init; }

    public static LineShape Of(SignalKind kind) => kind switch
    {
        SignalKind.Sas => new(false, 0.2, 0.05),
        SignalKind.Fm => new(true, 0.8, 0.15) { IsAlikeInAllLines = true },
        SignalKind.Mts => new(true, 0.6, 0.2) { IsAlikeInAllLines = true },
        _ => new(true, 0.2, 0.3),
    };

    /// <summary>The full width at half maximum of the resonance behind a line of this width and compactness.</summary>
    public double ResonanceWidth(double width, double compactness) =>
        IsDispersive ? width * (1 + ((Math.Sqrt(3) - 1) * Math.Min(1, compactness))) : width;

    /// <summary>A compact line of this width in bins, centred in an array that reaches three widths each way.</summary>
    public double[] Kernel(double width)
    {
        int half = (int)Math.Ceiling(3 * width);
        return [.. Enumerable.Range(-half, (2 * half) + 1).Select(bin => At(2 * bin / width, 1, 0, 0).Value)];
    }

    /// <summary>The shape, and its derivatives by u and by each parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, double ByU, double ByCompactness, double BySkew, double ByImbalance) At(
        double u, double compactness, double skew, double imbalance)
    {
        double stretch = IsDispersive ? LobeStretch : PeakStretch;
        double wide = 1 / (1 + (u * u)), tight = 1 / (1 + (stretch * u * u));
        double wideByU = -2 * u * wide * wide, tight2 = tight * tight, tight2ByU = -4 * stretch * u * tight2 * tight;
        double odd = 2 * u * wide, oddByU = 2 * (wide + (u * wideByU));
        if (!IsDispersive)
        {
            return (
                wide + (compactness * (tight2 - wide)) + (skew * odd),
                wideByU + (compactness * (tight2ByU - wideByU)) + (skew * oddByU),
                tight2 - wide,
                odd,
                0);
        }

        double lobes = LobeGain * u * tight2, lobesByU = LobeGain * (tight2 + (u * tight2ByU));
        double plain = odd + (compactness * (lobes - odd)), gain = u < 0 ? 1 - imbalance : 1 + imbalance;
        return (
            (gain * plain) + (skew * wide),
            (gain * (oddByU + (compactness * (lobesByU - oddByU)))) + (skew * wideByU),
            gain * (lobes - odd),
            wide,
            Math.Abs(plain));
    }
}
