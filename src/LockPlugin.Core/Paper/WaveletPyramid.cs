namespace LockPlugin.Paper;

/// <summary>The discrete wavelet transform of a signal with mirrored ends. A level is computed when first needed.</summary>
internal sealed class WaveletPyramid(double[] signal, SplineFilters filters)
{
    private readonly List<double[]> _approximations = [signal];

    /// <summary>The scaling coefficients after this many decompositions.</summary>
    public double[] Approximation(int level)
    {
        while (_approximations.Count <= level)
        {
            _approximations.Add(Decompose(_approximations[_approximations.Count - 1], filters.DualLow));
        }

        return _approximations[level];
    }

    /// <summary>The wavelet coefficients of a level, from 1 for the finest.</summary>
    public double[] Detail(int level) => Decompose(Approximation(level - 1), filters.DualHigh);

    /// <summary>The part of the signal that one level's wavelets carry, sample by sample.</summary>
    public double[] DetailFunction(int level) => Rebuild(Detail(level), level, filters.SplineHigh);

    /// <summary>What is left of the signal without its details up to this level.</summary>
    public double[] ApproximationFunction(int level) => Rebuild(Approximation(level), level, filters.SplineLow);

    private static double[] Decompose(double[] input, double[] taps)
    {
        var output = new double[(input.Length + taps.Length - 1) / 2];
        for (int k = 0; k < output.Length; k++)
        {
            int last = (2 * k) + 1;
            bool inside = last >= taps.Length - 1 && last < input.Length;
            double sum = 0;
            for (int j = 0; j < taps.Length; j++)
            {
                sum += taps[j] * input[inside ? last - j : Mirror(last - j, input.Length)];
            }

            output[k] = sum;
        }

        return output;
    }

    private static int Mirror(int index, int length)
    {
        int folded = (index < 0 ? -1 - index : index) % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }

    private static double[] Upsample(double[] input, double[] taps, int length)
    {
        var output = new double[length];
        for (int j = 0; j < taps.Length; j++)
        {
            double tap = taps[j];
            for (int i = j % 2, k = (taps.Length / 2) - 1 - (j / 2); tap != 0 && i < output.Length; i += 2, k++)
            {
                output[i] += tap * input[k];
            }
        }

        return output;
    }

    private double[] Rebuild(double[] coefficients, int level, double[] firstTaps)
    {
        for (int finer = level - 1; finer >= 0; finer--)
        {
            double[] taps = finer == level - 1 ? firstTaps : filters.SplineLow;
            coefficients = Upsample(coefficients, taps, _approximations[finer].Length);
        }

        return coefficients;
    }
}
