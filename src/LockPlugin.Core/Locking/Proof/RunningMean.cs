namespace LockPlugin.Locking;

/// <summary>Mean and scatter of a stream of values, by Welford's update.</summary>
internal sealed class RunningMean
{
    private double squares;

    public int Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The sample standard deviation; 0 until there are two values.</summary>
    public double Deviation => Count < 2 ? 0 : Math.Sqrt(squares / (Count - 1));

    public void Add(double value)
    {
        double before = value - Mean;
        Mean += before / ++Count;
        squares += before * (value - Mean);
    }
}
