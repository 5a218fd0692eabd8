namespace LockPlugin.Locking;

/// <summary>The level and slope of a trace at one sample, from a straight line through the samples around it.</summary>
internal sealed class LocalFit
{
    private readonly double[] sums;
    private readonly double[] moments;

    public LocalFit(double[] samples)
    {
        Length = samples.Length;
        sums = new double[Length + 1];
        moments = new double[Length + 1];
        for (int i = 0; i < Length; i++)
        {
            sums[i + 1] = sums[i] + samples[i];
            moments[i + 1] = moments[i] + (i * samples[i]);
        }
    }

    public int Length { get; }

    /// <summary>The mean over a window, cut short at the ends; between two samples, interpolated.</summary>
    public double Level(double sample, int halfWindow)
    {
        int below = (int)Math.Floor(sample);
        double share = sample - below;
        return ((1 - share) * Mean(below, halfWindow)) + (share * Mean(below + 1, halfWindow));
    }

    /// <summary>The change per sample.</summary>
    public double Slope(int sample, int halfWindow)
    {
        (int from, int to) = Window(sample, halfWindow);
        double count = to - from;
        double moment = moments[to] - moments[from] - ((from + to - 1) / 2.0 * (sums[to] - sums[from]));
        return count < 2 ? 0 : 12 * moment / (count * ((count * count) - 1));
    }

    private double Mean(int sample, int halfWindow)
    {
        (int from, int to) = Window(sample, halfWindow);
        return (sums[to] - sums[from]) / (to - from);
    }

    private (int From, int To) Window(int sample, int halfWindow)
    {
        sample = Math.Min(Length - 1, Math.Max(0, sample));
        return (Math.Max(0, sample - halfWindow), Math.Min(Length, sample + halfWindow + 1));
    }
}
