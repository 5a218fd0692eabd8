#if NET
using System.Numerics;
#endif

namespace LockPlugin.Signals;

/// <summary>The inner loops of filtering and fitting, with vector instructions where the runtime has them.</summary>
internal static class Vectors
{
    /// <summary>The sum of products of two arrays of one length.</summary>
    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        int i = 0;
#if NET
        Vector<double> sums = Vector<double>.Zero;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a, i) * new Vector<double>(b, i);
        }

        sum = Vector.Sum(sums);
#endif
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Slides a centred kernel of odd length along values that are zero beyond their ends.</summary>
    public static double[] Correlate(double[] values, double[] kernel)
    {
        var padded = new double[values.Length + kernel.Length];
        Array.Copy(values, 0, padded, kernel.Length / 2, values.Length);
        var result = new double[values.Length];
        int i = 0;
#if NET
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> sums = Vector<double>.Zero;
            for (int k = 0; k < kernel.Length; k++)
            {
                sums += new Vector<double>(padded, i + k) * kernel[k];
            }

            sums.CopyTo(result, i);
        }
#endif
        for (; i < result.Length; i++)
        {
            for (int k = 0; k < kernel.Length; k++)
            {
                result[i] += padded[i + k] * kernel[k];
            }
        }

        return result;
    }

    /// <summary>The values from <paramref name="start"/> up to, not including, <paramref name="end"/>.</summary>
    public static double[] Slice(double[] values, int start, int end)
    {
        var slice = new double[end - start];
        Array.Copy(values, start, slice, 0, slice.Length);
        return slice;
    }
}
