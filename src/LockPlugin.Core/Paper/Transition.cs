namespace LockPlugin.Paper;

/// <summary>What the paper records of one cluster: a zero crossing and the signal's extremes around it.</summary>
/// <param name="Sample">The zero crossing, as a fractional index.</param>
/// <param name="MaxVolts">The highest sample near the cluster.</param>
/// <param name="MinVolts">The lowest.</param>
/// <param name="WidthSamples">The distance between those two.</param>
internal readonly record struct Transition(double Sample, double MaxVolts, double MinVolts, int WidthSamples)
{
    /// <summary>The transition near a sample, or null if the signal does not cross the baseline there.</summary>
    public static Transition? Near(double[] signal, double baselineVolts, double center, double reach)
    {
        int from = Math.Max(0, (int)Math.Ceiling(center - reach));
        int to = Math.Min(signal.Length - 1, (int)(center + reach));
        int highest = from, lowest = from;
        double maxVolts = signal[from], minVolts = signal[from];
        for (int i = from; i <= to; i++)
        {
            if (signal[i] > maxVolts)
            {
                (highest, maxVolts) = (i, signal[i]);
            }
            else if (signal[i] < minVolts)
            {
                (lowest, minVolts) = (i, signal[i]);
            }
        }

        // Noise crosses the baseline many times. The line's own crossing lies midway between its lobes.
        double middle = (highest + lowest) / 2.0, best = double.PositiveInfinity;
        for (int i = Math.Min(highest, lowest); i < Math.Max(highest, lowest); i++)
        {
            double here = signal[i] - baselineVolts, next = signal[i + 1] - baselineVolts;
            if (here < 0 != next < 0)
            {
                double crossing = i + (here / (here - next));
                best = Math.Abs(crossing - middle) < Math.Abs(best - middle) ? crossing : best;
            }
        }

        return double.IsInfinity(best) ? null : new(best, maxVolts, minVolts, Math.Abs(highest - lowest));
    }

    /// <summary>Whether both of its lobes reach further than the other's.</summary>
    public bool Exceeds(Transition other) => MaxVolts > other.MaxVolts && MinVolts < other.MinVolts;
}
