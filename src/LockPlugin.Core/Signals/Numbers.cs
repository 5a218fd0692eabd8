namespace LockPlugin.Signals;

/// <summary>Small formulas that netstandard2.0 lacks, or that are needed without a library's start-up time.</summary>
internal static class Numbers
{
    private const double RootTwoPi = 2.5066282746310002;

    public static double Square(double x) => x * x;

    public static double Hypot(double a, double b) => Math.Sqrt((a * a) + (b * b));

    public static double Clamp(double x, double low, double high) => x < low ? low : x > high ? high : x;

    public static int Clamp(int x, int low, int high) => x < low ? low : x > high ? high : x;

    /// <summary>The larger of two positive numbers over the smaller.</summary>
    public static double Factor(double a, double b) => a > b ? a / b : b / a;

    /// <summary>How many of the values, which must be sorted, are less than a bound.</summary>
    public static int CountBelow(double[] sorted, double bound)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] < bound ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The density of a normal distribution, at a distance from its mean.</summary>
    public static double Normal(double distance, double sigma) =>
        Math.Exp(-Square(distance / sigma) / 2) / (sigma * RootTwoPi);

    /// <summary>The same, with one case in twenty three times as far out, as measurements on real rigs are.</summary>
    public static double HeavyNormal(double distance, double sigma) =>
        (0.95 * Normal(distance, sigma)) + (0.05 * Normal(distance, 3 * sigma));

    /// <summary>ln(exp(a) + exp(b)), without overflow.</summary>
    public static double LogSum(double a, double b) =>
        Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
