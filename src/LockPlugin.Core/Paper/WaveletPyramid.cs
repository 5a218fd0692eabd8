namespace LockPlugin.Paper;

/// <summary>
/// The discrete wavelet transform of a signal with mirrored ends. A level is computed when first needed.
/// </summary>
internal sealed class WaveletPyramid(double[] signal, SplineFilters filters)
{
    private readonly List<double[]> _approximations = [signal];

    /// <summary>The scaling coefficients after this many decompositions.</summary>
    public double[] Approximation(int level)
    {
        while (_approximations.Count <= level)
        {
            _approximations.Add(FilterBank.Decompose(_approximations[_approximations.Count - 1], filters.DualLow));
        }

        return _approximations[level];
    }

    /// <summary>The wavelet coefficients of a level, from 1 for the finest.</summary>
    public double[] Detail(int level) => FilterBank.Decompose(Approximation(level - 1), filters.DualHigh);

    /// <summary>The part of the signal that one level's wavelets carry, sample by sample.</summary>
    public double[] DetailFunction(int level) => Rebuild(Detail(level), level, filters.SplineHigh);

    /// <summary>What is left of the signal without its details up to this level.</summary>
    public double[] ApproximationFunction(int level) => Rebuild(Approximation(level), level, filters.SplineLow);

    private double[] Rebuild(double[] coefficients, int level, double[] firstTaps)
    {
        for (int finer = level - 1; finer >= 0; finer--)
        {
            double[] taps = finer == level - 1 ? firstTaps : filters.SplineLow;
            coefficients = FilterBank.Upsample(coefficients, taps, _approximations[finer].Length);
        }

        return coefficients;
    }
}
