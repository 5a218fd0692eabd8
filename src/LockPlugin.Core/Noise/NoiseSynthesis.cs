using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;

namespace LockPlugin.Noise;

/// <summary>Draws records of noise with a given spectrum, on which the estimators can be tried.</summary>
internal static class NoiseSynthesis
{
    /// <summary>A laser's frequency against time, in Hz, for a one-sided density in Hz²/Hz.</summary>
    public static double[] FrequencyHz(Func<double, double> density, double sampleRateHz, int samples, int seed)
    {
        var normal = new Normal(new Random(seed));
        double stepHz = sampleRateHz / samples;
        var bins = new Complex[samples];
        for (int bin = 1; bin < samples / 2; bin++)
        {
            bins[bin] = Math.Sqrt(density(bin * stepHz) * stepHz) * new Complex(normal.Sample(), normal.Sample());
        }

        Fourier.Inverse(bins, FourierOptions.NoScaling);
        return [.. bins.Select(value => value.Real)];
    }

    /// <summary>What a photodiode shows when two lasers' difference frequency wanders so about a carrier.</summary>
    public static double[] Beat(double[] frequencyHz, double carrierHz, double sampleRateHz)
    {
        double phase = 0;
        return Array.ConvertAll(frequencyHz, hz => Math.Cos(phase += 2 * Math.PI * (carrierHz + hz) / sampleRateHz));
    }
}
