namespace LockPlugin.Signals;

/// <summary>Measures of noise that lines and spikes do not disturb.</summary>
internal static class Robust
{
    /// <summary>More values than this improve a noise estimate by under 3%.</summary>
    public const int MostValues = 2048;

    /// <summary>The median magnitude of a standard normal variable.</summary>
    public const double MedianMagnitude = 0.6745;

    /// <summary>The standard deviation of zero-mean noise, from its median magnitude.</summary>
    public static double Sigma(double[] values) => Sigma(values, 0, values.Length);

    /// <summary>The same, from <paramref name="start"/> up to, not including, <paramref name="end"/>.</summary>
    public static double Sigma(double[] values, int start, int end)
    {
        int stride = 1 + ((end - start) / MostValues);
        var magnitudes = new double[(end - start) / stride];
        for (int i = 0; i < magnitudes.Length; i++)
        {
            magnitudes[i] = Math.Abs(values[start + (i * stride)]);
        }

        return magnitudes.Length == 0 ? 0 : Median(magnitudes) / MedianMagnitude;
    }

    /// <summary>The standard deviation of white noise on a smooth signal, from second differences.</summary>
    public static double SigmaFromBends(double[] values)
    {
        int stride = 1 + (values.Length / MostValues);
        var bends = new double[Math.Max(0, values.Length - 2) / stride];
        for (int k = 0, i = 0; k < bends.Length; k++, i += stride)
        {
            bends[k] = values[i] - (2 * values[i + 1]) + values[i + 2];
        }

        return Sigma(bends) / Math.Sqrt(6);
    }

    /// <summary>The middle value, by Hoare's selection. Reorders the array.</summary>
    public static double Median(double[] values)
    {
        int middle = values.Length / 2;
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            double pivot = values[middle];
            int i = low, j = high;
            while (i <= j)
            {
                while (values[i] < pivot)
                {
                    i++;
                }

                while (values[j] > pivot)
                {
                    j--;
                }

                if (i <= j)
                {
                    (values[i], values[j]) = (values[j], values[i]);
                    i++;
                    j--;
                }
            }

            low = j < middle ? i : low;
            high = middle < i ? j : high;
        }

        return values[middle];
    }
}
