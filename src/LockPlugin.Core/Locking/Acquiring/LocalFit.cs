using LockPlugin.Signals;

namespace LockPlugin.Locking;

/// <summary>The level and slope of a trace at one sample, from a straight line through the samples around it.</summary>
internal sealed class LocalFit
{
    private readonly double[] _sums;
    private readonly double[] _moments;

    public LocalFit(double[] samples)
    {
        Length = samples.Length;
        _sums = new double[Length + 1];
        _moments = new double[Length + 1];
        for (int i = 0; i < Length; i++)
        {
            _sums[i + 1] = _sums[i] + samples[i];
            _moments[i + 1] = _moments[i] + (i * samples[i]);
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
        double moment = _moments[to] - _moments[from] - ((from + to - 1) / 2.0 * (_sums[to] - _sums[from]));
        return count < 2 ? 0 : 12 * moment / (count * ((count * count) - 1));
    }

    private double Mean(int sample, int halfWindow)
    {
        (int from, int to) = Window(sample, halfWindow);
        return (_sums[to] - _sums[from]) / (to - from);
    }

    private (int From, int To) Window(int sample, int halfWindow)
    {
        sample = Numbers.Clamp(sample, 0, Length - 1);
        return (Math.Max(0, sample - halfWindow), Math.Min(Length, sample + halfWindow + 1));
    }
}
