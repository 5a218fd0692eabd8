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

    /// <summary>The whole record in bins of this many samples; a last part that is too short is left out.</summary>
    public double[] Bins(double binWidth)
    {
        var bins = new double[(int)(Length / binWidth)];
        FillBins(bins, 0, binWidth);
        return bins;
    }

    /// <summary>The means of consecutive bins. Sample i covers i to i + 1, and edges may fall inside samples.</summary>
    public void FillBins(double[] bins, double start, double binWidth)
    {
        double before = SumTo(start), perSample = 1 / binWidth;
        for (int i = 0; i < bins.Length; i++)
        {
            double after = SumTo(start + ((i + 1) * binWidth));
            bins[i] = (after - before) * perSample;
            before = after;
        }
    }

    private double SumTo(double edge)
    {
        int whole = Numbers.Clamp((int)edge, 0, Length - 1);
        return _sums[whole] + ((edge - whole) * (_sums[whole + 1] - _sums[whole]));
    }
}
