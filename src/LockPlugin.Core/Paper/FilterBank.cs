#if NET
using System.Runtime.Intrinsics;
#endif

namespace LockPlugin.Paper;

/// <summary>
/// One level of a wavelet transform, down or up, for filters of even length. The plain loops define it. Where the
/// runtime has vector instructions, they do most of the work for the eight-tap filters.
/// </summary>
internal static class FilterBank
{
    /// <summary>Filters a signal with mirrored ends, and keeps every second sample.</summary>
    public static double[] Decompose(double[] input, double[] taps)
    {
        var output = new double[(input.Length + taps.Length - 1) / 2];
        int firstInside = Math.Min(output.Length, (taps.Length / 2) - 1), done = firstInside;
#if NET
        done = taps.Length == 8 ? DecomposeByVectors(input, taps, output, firstInside) : done;
#endif
        Decompose(input, taps, output, 0, firstInside);
        Decompose(input, taps, output, done, output.Length);
        return output;
    }

    /// <summary>
    /// Puts a zero after each coefficient and filters them, which gives a finer level of this length.
    /// </summary>
    public static double[] Upsample(double[] input, double[] taps, int length)
    {
        var output = new double[length];
        int done = 0;
#if NET
        done = taps.Length == 8 ? UpsampleByVectors(input, taps, output) : done;
#endif
        for (int i = done; i < length; i++)
        {
            double sum = 0;
            for (int j = i % 2; j < taps.Length; j += 2)
            {
                sum += taps[j] * input[(i + taps.Length - 2 - j) / 2];
            }

            output[i] = sum;
        }

        return output;
    }

    private static void Decompose(double[] input, double[] taps, double[] output, int from, int to)
    {
        for (int k = from; k < to; k++)
        {
            double sum = 0;
            for (int j = 0; j < taps.Length; j++)
            {
                sum += taps[j] * input[Mirror((2 * k) + 1 - j, input.Length)];
            }

            output[k] = sum;
        }
    }

    private static int Mirror(int index, int length)
    {
        while (index < 0 || index >= length)
        {
            index = index < 0 ? -1 - index : (2 * length) - 1 - index;
        }

        return index;
    }

#if NET
    // Both slide a window of four registers along the input, and return the index of the first output not done.
    private static int DecomposeByVectors(double[] input, double[] taps, double[] output, int k)
    {
        if (input.Length < taps.Length)
        {
            return k;
        }

        Vector128<double> t0 = Vector128.Create(taps[7], taps[6]), t1 = Vector128.Create(taps[5], taps[4]);
        Vector128<double> t2 = Vector128.Create(taps[3], taps[2]), t3 = Vector128.Create(taps[1], taps[0]);
        Vector128<double> a = Vector128.Create(input, 0), b = Vector128.Create(input, 2);
        Vector128<double> c = Vector128.Create(input, 4);
        for (; k < input.Length / 2; k++)
        {
            Vector128<double> d = Vector128.Create(input, 2 * k);
            output[k] = Vector128.Sum((t0 * a) + (t1 * b) + ((t2 * c) + (t3 * d)));
            (a, b, c) = (b, c, d);
        }

        return k;
    }

    private static int UpsampleByVectors(double[] input, double[] taps, double[] output)
    {
        Vector128<double> t0 = Vector128.Create(taps, 6), t1 = Vector128.Create(taps, 4);
        Vector128<double> t2 = Vector128.Create(taps, 2), t3 = Vector128.Create(taps, 0);
        Vector128<double> a = Vector128.Create(input[0]), b = Vector128.Create(input[1]);
        Vector128<double> c = Vector128.Create(input[2]);
        int k = 0;
        for (; k < output.Length / 2; k++)
        {
            Vector128<double> d = Vector128.Create(input[k + 3]);
            ((t0 * a) + (t1 * b) + ((t2 * c) + (t3 * d))).CopyTo(output, 2 * k);
            (a, b, c) = (b, c, d);
        }

        return 2 * k;
    }
#endif
}
