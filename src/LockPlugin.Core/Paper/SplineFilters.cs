namespace LockPlugin.Paper;

/// <summary>
/// A biorthogonal spline filter pair of Cohen, Daubechies and Feauveau, derived from its formulas. The dual filters
/// decompose and the spline filters rebuild. All four have one even length, aligned as in PyWavelets.
/// </summary>
internal sealed class SplineFilters
{
    private SplineFilters(int splineOrder, int dualOrder)
    {
        double[] spline = CosinePower(splineOrder);
        double[] dual = Multiply(CosinePower(dualOrder), BezoutFactor((splineOrder + dualOrder) / 2));
        Name = $"({dual.Length},{spline.Length})";
        int length = dual.Length + (dual.Length % 2);
        DualLow = Place(dual, length - dual.Length, length);
        SplineLow = Place(spline, (length - spline.Length) / 2, length);
        DualHigh = [.. SplineLow.Select((tap, i) => i % 2 == 0 ? -tap : tap)];
        SplineHigh = [.. DualLow.Select((tap, i) => i % 2 == 0 ? tap : -tap)];
    }

    /// <summary>The (5,3) pair: CDF 2.2.</summary>
    public static SplineFilters Linear { get; } = new(2, 2);

    /// <summary>The (8,4) pair, which the paper chose: CDF 3.3.</summary>
    public static SplineFilters Quadratic { get; } = new(3, 3);

    /// <summary>The (7,5) pair: CDF 4.2.</summary>
    public static SplineFilters Cubic { get; } = new(4, 2);

    public static IReadOnlyList<SplineFilters> All { get; } = [Linear, Quadratic, Cubic];

    /// <summary>The tap counts of the dual and the spline scaling filter.</summary>
    public string Name { get; }

    public double[] DualLow { get; }

    public double[] DualHigh { get; }

    public double[] SplineLow { get; }

    public double[] SplineHigh { get; }

    public override string ToString() => Name;

    // The taps of cos(w/2) to a power, which are binomial coefficients: the B-spline's filter.
    private static double[] CosinePower(int power) => power == 0 ? [1] : Multiply(CosinePower(power - 1), [0.5, 0.5]);

    // The sum over k < n of C(n-1+k, k) sin(w/2)^2k: the shortest factor that makes the pair biorthogonal.
    private static double[] BezoutFactor(int n)
    {
        var sum = new double[(2 * n) - 1];
        double[] term = [1];
        for (int k = 0; k < n; k++)
        {
            for (int i = 0; i < term.Length; i++)
            {
                sum[n - 1 - k + i] += term[i];
            }

            double growth = (n + k) / (k + 1.0);
            term = Multiply(term, [-0.25 * growth, 0.5 * growth, -0.25 * growth]);
        }

        return sum;
    }

    private static double[] Multiply(double[] a, double[] b)
    {
        var product = new double[a.Length + b.Length - 1];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                product[i + j] += a[i] * b[j];
            }
        }

        return product;
    }

    private static double[] Place(double[] taps, int start, int length) =>
        [.. new double[start], .. taps.Select(tap => Math.Sqrt(2) * tap), .. new double[length - start - taps.Length]];
}
