using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Something that may be a line, in a <see cref="Channel"/>'s samples and unit.</summary>
internal sealed class Peak(
    double position, double width, double resonanceWidth, double height, double snr, double significance)
{
    /// <summary>The significance that white noise reaches in under one scan of 100,000.</summary>
    public const double Certain = 6;

    /// <summary>The significance from which a peak is fitted and may start a pattern.</summary>
    public const double Clear = 4.5;

    /// <summary>The significance from which an unexplained peak counts against a pattern.</summary>
    public const double Likely = 3.2;

    /// <summary>The significance under which a real line often goes unseen.</summary>
    public const double Hidden = 2.7;

    /// <summary>The significance from which a peak counts where a pattern predicts one.</summary>
    public const double Faint = 2.2;

    // Blends, unequal lobes, jitter and sampling move a line by this much, however clean the trace.
    private const double ErrorWidths = 0.05, ErrorSamples = 0.15;

    public double Position => position;

    /// <summary>Its apparent width, as in <see cref="LineShape"/>.</summary>
    public double Width => width;

    /// <summary>The full width at half maximum of the resonance behind it.</summary>
    public double ResonanceWidth => resonanceWidth;

    /// <summary>Signed, as in <see cref="Feature.Amplitude"/>.</summary>
    public double Height => height;

    public double Size => Math.Abs(height);

    /// <summary>The height over the noise.</summary>
    public double Snr => snr;

    /// <summary>The height over the noise and the misfit that its neighbours may leave.</summary>
    public double Significance => significance;

    public double PositionVariance =>
        Numbers.Square(ErrorWidths * width) + Numbers.Square(width / (2 * significance)) + Numbers.Square(ErrorSamples);
}
