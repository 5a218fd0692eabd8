using MathNet.Numerics.RootFinding;

namespace LockPlugin.Noise;

/// <summary>
/// The optical spectrum that Gaussian frequency noise gives: the Fourier transform of the field's coherence.
/// </summary>
internal sealed class LineShape
{
    private const int Delays = 4096;

    /// <summary>Where the coherence counts as gone.</summary>
    private const double Faded = 1e-6;

    private readonly double _stepSeconds;
    private readonly double[] _coherence;

    /// <summary>
    /// Needs noise strong enough to leave no coherent carrier within the time that its lowest band spans.
    /// </summary>
    public LineShape(FrequencyNoise noise)
    {
        double longestSeconds = 0.01 / (noise.RmsHz + noise.HighHz);
        while (Coherence(noise, longestSeconds) > Faded && longestSeconds < 1 / noise.LowHz)
        {
            longestSeconds *= 1.5;
        }

        _stepSeconds = longestSeconds / Delays;
        _coherence = [.. Enumerable.Range(0, Delays).Select(i => Coherence(noise, i * _stepSeconds))];
    }

    /// <summary>The full width at half maximum.</summary>
    public double WidthHz
    {
        get
        {
            double half = Density(0) / 2;
            double beyondHz = 0.1 / (Delays * _stepSeconds);
            while (Density(beyondHz) > half)
            {
                beyondHz *= 2;
            }

            return 2 * beyondHz * Brent.FindRoot(share => (Density(share * beyondHz) / half) - 1, 0, 1);
        }
    }

    /// <summary>The share of the power per hertz, this far from the centre.</summary>
    public double Density(double offsetHz) => 2 * _stepSeconds
        * (_coherence.Select((value, i) => value * Math.Cos(2 * Math.PI * offsetHz * i * _stepSeconds)).Sum() - 0.5);

    /// <summary>exp(-2 ∫ S(f) sin²(π f τ) / f² df).</summary>
    private static double Coherence(FrequencyNoise noise, double delaySeconds) => Math.Exp(-2 * noise.Bands.Sum(band =>
    {
        // The mean of sin² over the band, which may hold many periods.
        double sine = Math.Sin(Math.PI * band.CenterHz * delaySeconds);
        double spread = Math.PI * band.WidthHz * delaySeconds;
        double blur = spread > 0 ? Math.Sin(spread) / spread : 1;
        return band.Hz2PerHz * ((sine * sine * blur) + ((1 - blur) / 2)) * band.WidthHz / (band.LowHz * band.HighHz);
    }));
}
