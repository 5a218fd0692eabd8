namespace LockPlugin.Paper;

/// <summary>
/// The identification half of the paper's Algorithm 1, with the paper's figures: it looks for the three strong MTS
/// lines of 87Rb D2 F=2. docs/paper-method.md lists what the paper leaves open.
/// </summary>
internal static class PaperIdentifier
{
    public const double GateVolts = 0.2;
    public const double WindowMHz = 310;
    public const double NeighbourhoodMHz = 19.4;

    private const int Maxima = 15;
    private const int MinClusterPoints = 2;

    // The paper's sixth level, at the 1600 samples per window that make its neighbourhood 100 samples.
    private const double DetailScaleMHz = 64 * WindowMHz / 1600;

    private static readonly (double Low, double High) StrongToMiddleMHz = (113, 152);
    private static readonly (double Low, double High) MiddleToWeakMHz = (66, 105);
    private static readonly (double Low, double High) StrongToWeakMHz = (206, 245);

    /// <summary>Looks for the desired spectrum. Thread-safe.</summary>
    /// <param name="signal">One ramp of the error signal, in volts.</param>
    /// <param name="axis">What is known of its frequency axis.</param>
    /// <param name="filters">The filter pair.</param>
    public static PaperReading Identify(double[] signal, FrequencyAxis axis, SplineFilters filters)
    {
        (double baselineVolts, double peakVolts) = Levels(signal);
        if (!(peakVolts > GateVolts))
        {
            return new(peakVolts, null);
        }

        var pyramid = new WaveletPyramid(signal, filters);
        List<Transition> At(int level) =>
            Transitions(signal, baselineVolts, pyramid.DetailFunction(level), NeighbourhoodMHz / axis.MhzPerSample);

        int preset = Math.Max(2, (int)Math.Round(Math.Log(DetailScaleMHz / axis.MhzPerSample, 2)));
        List<Transition> current = At(preset);
        if (Match(current, axis) is { } lines)
        {
            return new(peakVolts, lines);
        }

        List<Transition> finer = At(preset - 1);
        return new(peakVolts, Match(finer, axis) ?? Match(At(preset + 1), axis) ?? Match([.. current, .. finer], axis));
    }

    /// <summary>The samples of the largest local maxima of a detail function's magnitude, rising.</summary>
    public static double[] LargestMaxima(double[] detail)
    {
        var heights = new double[Maxima];
        var samples = new double[Maxima];
        int count = 0;
        for (int i = 1; i < detail.Length - 1; i++)
        {
            double height = Math.Abs(detail[i]);
            if (height > heights[Maxima - 1] && height > Math.Abs(detail[i - 1]) && height >= Math.Abs(detail[i + 1]))
            {
                count = Math.Min(Maxima, count + 1);
                int rank = count - 1;
                for (; rank > 0 && heights[rank - 1] < height; rank--)
                {
                    (heights[rank], samples[rank]) = (heights[rank - 1], samples[rank - 1]);
                }

                (heights[rank], samples[rank]) = (height, i);
            }
        }

        Array.Resize(ref samples, count);
        Array.Sort(samples);
        return samples;
    }

    // Dispersive lines are odd, so the mean is the baseline.
    private static (double BaselineVolts, double PeakVolts) Levels(double[] signal)
    {
        double sum = 0, max = double.NegativeInfinity, min = double.PositiveInfinity;
        foreach (double volts in signal)
        {
            sum += volts;
            max = volts > max ? volts : max;
            min = volts < min ? volts : min;
        }

        double mean = sum / signal.Length;
        return (mean, Math.Max(max - mean, mean - min));
    }

    private static List<Transition> Transitions(double[] signal, double baselineVolts, double[] detail, double reach)
    {
        double[] maxima = LargestMaxima(detail);
        int[] labels = Dbscan.Label(maxima, reach, MinClusterPoints);
        var transitions = new List<Transition>();
        for (int first = 0, next = 0; first < maxima.Length; first = next)
        {
            double sum = 0;
            while (next < maxima.Length && labels[next] == labels[first])
            {
                sum += maxima[next++];
            }

            if (labels[first] >= 0 && Transition.Near(signal, baselineVolts, sum / (next - first), reach) is { } found)
            {
                transitions.Add(found);
            }
        }

        return transitions;
    }

    // Of the triples with the right spacings and the right order of heights, the tallest.
    private static LineTriple? Match(List<Transition> transitions, FrequencyAxis axis)
    {
        LineTriple? best = null;
        double bestVolts = 0;
        foreach (Transition strong in transitions)
        {
            foreach (Transition middle in transitions)
            {
                foreach (Transition weak in transitions)
                {
                    double volts = strong.MaxVolts + middle.MaxVolts + weak.MaxVolts
                        - strong.MinVolts - middle.MinVolts - weak.MinVolts;
                    if (volts > bestVolts && strong.Exceeds(middle) && middle.Exceeds(weak)
                        && SpacingsFit(strong.Sample - middle.Sample, middle.Sample - weak.Sample, axis))
                    {
                        (best, bestVolts) = (new(weak, middle, strong), volts);
                    }
                }
            }
        }

        return best;
    }

    // Whether one scale that the axis allows puts all three spacings, given in samples, in their ranges.
    private static bool SpacingsFit(double upper, double lower, FrequencyAxis axis)
    {
        double least = axis.MhzPerSample / axis.Tolerance, most = axis.MhzPerSample * axis.Tolerance;
        void Require(double samples, (double Low, double High) rangeMHz)
        {
            least = Math.Max(least, rangeMHz.Low / Math.Abs(samples));
            most = Math.Min(most, rangeMHz.High / Math.Abs(samples));
        }

        Require(upper, StrongToMiddleMHz);
        Require(lower, MiddleToWeakMHz);
        Require(upper + lower, StrongToWeakMHz);
        return upper * lower > 0 && upper * axis.Direction >= 0 && least <= most;
    }
}
