using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification;

/// <summary>One recorded signal made ready for analysis: finite, of bounded length, and from 0 to 1.</summary>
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
        Noise = Robust.SigmaFromBends(Values);
        StepNoise = MeasureStepNoise();
    }

    public SignalKind Kind { get; }

    /// <summary>The signal, from 0 to 1.</summary>
    public double[] Values { get; }

    public RunningSum Sums { get; }

    public int Length => Values.Length;

    /// <summary>How many of the caller's samples each value stands for.</summary>
    public int Stride { get; }

    /// <summary>The noise from one value to the next.</summary>
    public double Noise { get; }

    /// <summary>The least noise to assume, from the digitiser's step.</summary>
    public double StepNoise { get; }

    /// <summary>Where the signal sits on a rail or a fill value.</summary>
    public IReadOnlyList<Stretch> Clipped => _clipped;

    /// <summary>The noise in the caller's unit, per sample of the caller's.</summary>
    public double NoiseRms => Math.Max(Noise, StepNoise) * _range * Math.Sqrt(Stride);

    /// <summary>A peak in the caller's samples and unit.</summary>
    public Feature ToFeature(Peak peak) =>
        new(((peak.Position + 0.5) * Stride) - 0.5, peak.ResonanceWidth * Stride, peak.Height * _range, peak.Snr);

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

    // A digitiser shows in repeated values. Where most are repeats, its step is the usual change; else the least.
    private double MeasureStepNoise()
    {
        var changes = new List<double>();
        int stride = 1 + (Length / Robust.MostValues), pairs = 0;
        for (int i = 1; i < Length; i += stride, pairs++)
        {
            if (Values[i] != Values[i - 1])
            {
                changes.Add(Math.Abs(Values[i] - Values[i - 1]));
            }
        }

        double step = changes.Count == pairs || changes.Count == 0 ? 0
            : 2 * changes.Count < pairs ? Robust.Median([.. changes])
            : changes.Min();
        return step / Math.Sqrt(12);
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
