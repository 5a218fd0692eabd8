using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace LockPlugin.Noise;

/// <summary>A one-sided power spectral density on even steps from 0 Hz.</summary>
/// <param name="StepHz">The distance between bins.</param>
/// <param name="Density">In the signal's unit squared per hertz.</param>
internal sealed record Periodogram(double StepHz, double[] Density)
{
    public const int MinSamples = 256;

    /// <summary>Under a Hann window, the record's mean and slowest drift spill into this many bins.</summary>
    public const int SpoiledBins = 2;

    /// <summary>The Hann window's full width at half power, in bins.</summary>
    public const double WindowWidthBins = 1.44;

    /// <summary>
    /// At least 15 half-overlapping segments are averaged, for a scatter of about a quarter in each bin.
    /// </summary>
    private const int SegmentsEndToEnd = 8;
    private const int LongestSegment = 1 << 20;

    /// <summary>Welch's estimate, from at least <see cref="MinSamples"/> samples.</summary>
    public static Periodogram Of(double[] samples, double sampleRateHz)
    {
        int length = Math.Min(LongestSegment, Euclid.CeilingToPowerOfTwo((samples.Length / SegmentsEndToEnd) + 1) / 2);
        double[] window = Window.HannPeriodic(length);
        int segments = (2 * samples.Length / length) - 1;
        double scale = 2 / (sampleRateHz * window.Sum(weight => weight * weight) * segments);
        double[] density = new double[length / 2];
        var buffer = new Complex[length];
        for (int segment = 0; segment < segments; segment++)
        {
            int start = segment * (length / 2);
            double mean = new ArraySegment<double>(samples, start, length).Average();
            for (int i = 0; i < length; i++)
            {
                buffer[i] = (samples[start + i] - mean) * window[i];
            }

            Fourier.Forward(buffer, FourierOptions.NoScaling);
            for (int bin = 0; bin < density.Length; bin++)
            {
                density[bin] += scale * buffer[bin].MagnitudeSquared();
            }
        }

        return new(sampleRateHz / length, density);
    }
}
