using LockPlugin.Signals;

namespace LockPlugin.Identification;

/// <summary>One recorded signal made ready for analysis: finite, of bounded length, and scaled to a range of 1.</summary>
internal sealed class Channel
{
    // Enough for several samples across a natural width in a record of 200 GHz; longer ones are averaged down.
    private const int MostSamples = 1 << 17;
    private const double LeastFillJump = 0.3;

    private readonly List<Stretch> _clipped = [];
    private double _range = 1;

    public Channel(double[] samples, SignalKind kind)
    {
        Kind = kind;
        Stride = 1 + ((samples.Length - 1) / MostSamples);
        Values = Averaged(samples, Stride);
        Normalize();
        FindClipping();
        _clipped.ForEach(BridgeIfFill);
        Normalize();

        Sums = new RunningSum(Values);
        MeasureNoise();
    }

    public SignalKind Kind { get; }

    /// <summary>The signal, from 0 to 1.</summary>
    public double[] Values { get; }

    public RunningSum Sums { get; }

    public int Length => Values.Length;

    /// <summary>How many of the caller's samples each value stands for.</summary>
    public int Stride { get; }

    /// <summary>The noise from one value to the next.</summary>
    public double Noise { get; private set; }

    /// <summary>The least noise to assume, from the digitiser's step.</summary>
    public double StepNoise { get; private set; }

    /// <summary>Where the signal sits on a rail or a fill value.</summary>
    public IReadOnlyList<Stretch> Clipped => _clipped;

    public double ToCallersSample(double position) => ((position + 0.5) * Stride) - 0.5;

    public double ToCallersUnit(double height) => height * _range;

    // A sample that is not a number repeats the one before it.
    private static double[] Averaged(double[] samples, int stride)
    {
        var values = new double[samples.Length / stride];
        double last = Array.Find(samples, IsFinite);
        for (int i = 0, next = 0; i < values.Length; i++)
        {
            for (int k = 0; k < stride; k++, next++)
            {
                last = IsFinite(samples[next]) ? samples[next] : last;
                values[i] += last / stride;
            }
        }

        return values;
    }

    private static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    private void Normalize()
    {
        double low = double.MaxValue, high = double.MinValue;
        foreach (double value in Values)
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }

        // Halves, so that the range of the largest numbers does not overflow.
        double halfRange = (high / 2) - (low / 2);
        _range *= 2 * halfRange;
        for (int i = 0; i < Length; i++)
        {
            Values[i] = halfRange > 0 ? ((Values[i] / 2) - (low / 2)) / halfRange : 0;
        }
    }

    // A run that the signal jumps to is an instrument's fill value. A straight line in its place leaves no steps.
    private void BridgeIfFill(Stretch run)
    {
        int before = (int)run.Start - 1, after = (int)run.End + 1;
        if (before < 0 && after >= Length)
        {
            return;
        }

        double from = Values[before < 0 ? after : before], to = Values[after < Length ? after : before];
        if (Math.Min(Math.Abs(from - Values[before + 1]), Math.Abs(to - Values[before + 1])) < LeastFillJump)
        {
            return;
        }

        for (int i = before + 1; i < after; i++)
        {
            Values[i] = from + ((to - from) * (i - before) / (after - before));
        }
    }

    private void MeasureNoise()
    {
        double step = 1;
        int repeats = 0;
        for (int i = 0; i < Length - 1; i++)
        {
            double change = Math.Abs(Values[i + 1] - Values[i]);
            step = change > 0 && change < step ? change : step;
            repeats += change > 0 ? 0 : 1;
        }

        StepNoise = repeats > 0 ? step / Math.Sqrt(12) : 0;
        Noise = Robust.SigmaFromBends(Values);
    }

    private void FindClipping()
    {
        const int ShortestRun = 8;
        for (int start = 0, end = 1; start < Length; start = end++)
        {
            while (end < Length && Values[end] == Values[start])
            {
                end++;
            }

            if (end - start >= ShortestRun && Values[start] is 0 or 1)
            {
                _clipped.Add(new Stretch(start, end - 1));
            }
        }
    }
}
