namespace LockPlugin.Locking;

/// <summary>Mean and scatter of a stream of values, by Welford's update.</summary>
internal sealed class RunningMean
{
    private double _squares;

    public int Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The sample standard deviation; 0 until there are two values.</summary>
    public double Deviation => Count < 2 ? 0 : Math.Sqrt(_squares / (Count - 1));

    public void Add(double value)
    {
        double before = value - Mean;
        Mean += before / ++Count;
        _squares += before * (value - Mean);
    }
}
