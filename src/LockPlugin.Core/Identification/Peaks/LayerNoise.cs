using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Measures the noise in a layer's line heights from what is left once its lines are taken out.</summary>
internal static class LayerNoise
{
    // Each fitted line takes the noise out of about two widths, though never out of most of a record.
    private const double WidthsPerLine = 2, LeastUnfitted = 0.4;
    private const double WindowWidths = 40;

    // A window's own estimate scatters by a quarter, so it counts only where it is well above the overall one.
    private const double LocalTrust = 0.75;

    /// <summary>White noise is measured far more exactly than the rest, so only a clear excess is added.</summary>
    public static double Overall(Layer layer, double[] rest, double[] heights, int lines)
    {
        double widths = heights.Length / layer.Width;
        double white = Numbers.Square(Math.Max(layer.LeastNoise, Robust.SigmaFromBends(rest) * layer.NoiseGain));
        double unfitted = Math.Max(LeastUnfitted, 1 - (WidthsPerLine * lines / widths));
        double excess = (Numbers.Square(Robust.Sigma(heights)) / unfitted) - (white * (1 + (2 / Math.Sqrt(widths))));
        return Math.Sqrt(white + Math.Max(0, excess));
    }

    /// <summary>For each bin. Noise is greater on Doppler slopes, which turn frequency jitter into signal.</summary>
    public static double[] Local(Layer layer, double[] heights, double overall)
    {
        var noise = new double[heights.Length];
        int window = Math.Min(noise.Length, (int)(WindowWidths * layer.Width)), block = (window / 4) + 1;
        for (int start = 0; start < noise.Length; start += block)
        {
            int from = Numbers.Clamp(start + ((block - window) / 2), 0, noise.Length - window);
            double local = Math.Max(overall, LocalTrust * Robust.Sigma(heights, from, from + window));
            for (int bin = start; bin < Math.Min(noise.Length, start + block); bin++)
            {
                noise[bin] = local;
            }
        }

        return noise;
    }
}
