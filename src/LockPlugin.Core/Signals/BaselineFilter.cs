namespace LockPlugin.Signals;

/// <summary>
/// Removes a smooth baseline: Whittaker's smoother with a penalty on third differences. It takes out any parabola
/// exactly, up to the ends of the record, and is a symmetric matrix, so it can weight a least-squares fit.
/// </summary>
internal sealed class BaselineFilter
{
    private const int Order = 3;
    private static readonly double[] Difference = [-1, 3, -3, 1];

    // The factors of I + λD'D = L·diag·L', with Order rows of padding at each end. _belowK[i] is L[i, i - K].
    private readonly double[] _below1, _below2, _below3, _inverseDiagonal, _work;
    private readonly int _length;

    /// <summary>A filter for arrays of one length, which halves a wave of the given period. Not thread-safe.</summary>
    public BaselineFilter(int length, double cutoffPeriod)
    {
        _length = length;
        int padded = length + (2 * Order);
        _below1 = new double[padded];
        _below2 = new double[padded];
        _below3 = new double[padded];
        _inverseDiagonal = new double[padded];
        _work = new double[padded];
        double stiffness = Math.Pow(2 * Math.Sin(Math.PI / cutoffPeriod), -2 * Order);
        for (int row = 0, i = Order; row < length; row++, i++)
        {
            double u3 = stiffness * Penalty(row, 3);
            double u2 = (stiffness * Penalty(row, 2)) - (u3 * _below1[i - 2]);
            double u1 = (stiffness * Penalty(row, 1)) - (u3 * _below2[i - 1]) - (u2 * _below1[i - 1]);
            _below3[i] = u3 * _inverseDiagonal[i - 3];
            _below2[i] = u2 * _inverseDiagonal[i - 2];
            _below1[i] = u1 * _inverseDiagonal[i - 1];
            _inverseDiagonal[i] = 1
                / (1 + (stiffness * Penalty(row, 0)) - (u3 * _below3[i]) - (u2 * _below2[i]) - (u1 * _below1[i]));
        }
    }

    /// <summary>The values less their baseline.</summary>
    public double[] Apply(double[] values) => Apply(values, new double[_length]);

    /// <summary>The same, written to <paramref name="result"/>, which is returned.</summary>
    public double[] Apply(double[] values, double[] result)
    {
        double a = 0, b = 0, c = 0;
        for (int row = 0, i = Order; row < _length; row++, i++)
        {
            (a, b, c) = (values[row] - (_below3[i] * c) - (_below2[i] * b) - (_below1[i] * a), a, b);
            _work[i] = a * _inverseDiagonal[i];
        }

        a = b = c = 0;
        for (int row = _length - 1, i = row + Order; row >= 0; row--, i--)
        {
            (a, b, c) = (_work[i] - (_below3[i + 3] * c) - (_below2[i + 2] * b) - (_below1[i + 1] * a), a, b);
            result[row] = values[row] - a;
        }

        return result;
    }

    // (D'D)[row, row - lag]: the sum over the differences that touch both samples.
    private double Penalty(int row, int lag)
    {
        double sum = 0;
        for (int first = Math.Max(0, row - Order); first <= Math.Min(row - lag, _length - 1 - Order); first++)
        {
            sum += Difference[row - first] * Difference[row - lag - first];
        }

        return sum;
    }
}
