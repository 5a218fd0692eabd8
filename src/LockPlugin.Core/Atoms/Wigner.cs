namespace LockPlugin.Atoms;

/// <summary>Angular-momentum coupling coefficients.</summary>
internal static class Wigner
{
    /// <summary>The 6-j symbol {a b c; d e f} by Racah's sum, for arguments that satisfy the triangle rules.</summary>
    public static double SixJ(double a, double b, double c, double d, double e, double f)
    {
        double[] triads = [a + b + c, a + e + f, d + b + f, d + e + c];
        double[] tetrads = [a + b + d + e, b + c + e + f, a + c + d + f];
        double sum = 0;
        for (int t = (int)Math.Round(triads.Max()); t <= (int)Math.Round(tetrads.Min()); t++)
        {
            double term = (t % 2 == 0 ? 1 : -1) * Factorial(t + 1);
            foreach (double triad in triads)
            {
                term /= Factorial(t - triad);
            }

            foreach (double tetrad in tetrads)
            {
                term /= Factorial(tetrad - t);
            }

            sum += term;
        }

        return sum * Math.Sqrt(Triangle(a, b, c) * Triangle(a, e, f) * Triangle(d, b, f) * Triangle(d, e, c));
    }

    private static double Triangle(double a, double b, double c) =>
        Factorial(a + b - c) * Factorial(a - b + c) * Factorial(b + c - a) / Factorial(a + b + c + 1);

    // MathNet has one, but loading that assembly would slow every start for a product of a dozen integers.
    private static double Factorial(double n) => n < 1.5 ? 1 : Math.Round(n) * Factorial(n - 1);
}
