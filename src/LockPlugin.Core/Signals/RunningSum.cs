namespace LockPlugin.Signals;

/// <summary>Averages of a record over any stretch, each in constant time.</summary>
internal sealed class RunningSum
{
    private readonly double[] _sums;

    public RunningSum(double[] values)
    {
        _sums = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            _sums[i + 1] = _sums[i] + values[i];
        }
    }

    public int Length => _sums.Length - 1;

    /// <summary>The means of consecutive bins. Sample i covers i to i + 1, and edges may fall inside samples.</summary>
    public double[] Bins(double start, double binWidth, int count)
    {
        var bins = new double[count];
        double before = SumTo(start);
        for (int i = 0; i < count; i++)
        {
            double after = SumTo(start + ((i + 1) * binWidth));
            bins[i] = (after - before) / binWidth;
            before = after;
        }

        return bins;
    }

    private double SumTo(double edge)
    {
        int whole = Numbers.Clamp((int)edge, 0, Length - 1);
        return _sums[whole] + ((edge - whole) * (_sums[whole + 1] - _sums[whole]));
    }
}
