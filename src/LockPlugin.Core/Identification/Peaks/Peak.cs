namespace LockPlugin.Identification.Peaks;

/// <summary>Something that may be a line, in a <see cref="Channel"/>'s samples and unit.</summary>
/// <param name="Position">Its centre.</param>
/// <param name="Width">Its apparent width, as in <see cref="LineShape"/>.</param>
/// <param name="ResonanceWidth">The full width at half maximum of the resonance behind it.</param>
/// <param name="Height">Its signed height.</param>
/// <param name="Snr">The height over the noise.</param>
/// <param name="Significance">The height over the noise and the misfit that its neighbours may leave.</param>
internal sealed record Peak(
    double Position, double Width, double ResonanceWidth, double Height, double Snr, double Significance)
{
    /// <summary>The significance that noise reaches in about one scan of 100,000.</summary>
    public const double Certain = 6;

    /// <summary>The significance from which a peak is fitted and may start a pattern.</summary>
    public const double Clear = 4.5;

    /// <summary>The significance from which an unexplained peak counts against a pattern.</summary>
    public const double Likely = 3.2;

    /// <summary>The significance from which a peak counts where a pattern predicts one.</summary>
    public const double Faint = 2.2;

    public double Size => Math.Abs(Height);
}
