using MathNet.Numerics.Distributions;

namespace LockPlugin.Paper;

/// <summary>
/// The posterior on a fixed grid of a zero-mean, unit-variance process with the paper's kernel, exp(-d²/2). An
/// observation adds one row to the Cholesky factor, so it costs grid times observations, and nothing is refactored.
/// </summary>
/// <param name="grid">The points, in units of the kernel's length.</param>
/// <param name="noiseVariance">Added to each observation's variance, or close points make K singular.</param>
internal sealed class GaussianProcess(double[] grid, double noiseVariance)
{
    // Row n of L⁻¹K(X, grid). Its column for a grid point is the row that observing that point would add to L.
    private readonly List<double[]> _rows = [];
    private readonly double[] _means = new double[grid.Length];
    private readonly double[] _explained = new double[grid.Length];
    private double _best = double.NegativeInfinity;

    public double Mean(int index) => _means[index];

    public double Deviation(int index) => Math.Sqrt(Math.Max(0, 1 - _explained[index]));

    public void Observe(int index, double value)
    {
        var row = new double[grid.Length];
        for (int i = 0; i < row.Length; i++)
        {
            double distance = grid[i] - grid[index];
            row[i] = Math.Exp(-distance * distance / 2);
        }

        foreach (double[] earlier in _rows)
        {
            double factor = earlier[index];
            for (int i = 0; i < row.Length; i++)
            {
                row[i] -= factor * earlier[i];
            }
        }

        double diagonal = Math.Sqrt(Math.Max(0, row[index]) + noiseVariance);
        double surprise = (value - _means[index]) / diagonal;
        for (int i = 0; i < row.Length; i++)
        {
            row[i] /= diagonal;
            _means[i] += row[i] * surprise;
            _explained[i] += row[i] * row[i];
        }

        _rows.Add(row);
        _best = Math.Max(_best, value);
    }

    /// <summary>By how much a point is expected to beat the best observation, of which there must be one.</summary>
    public double ExpectedImprovement(int index)
    {
        double gain = _means[index] - _best, deviation = Deviation(index);
        return deviation > 0
            ? (gain * Normal.CDF(0, 1, gain / deviation)) + (deviation * Normal.PDF(0, 1, gain / deviation))
            : Math.Max(0, gain);
    }
}
