using CsCheck;
using LockPlugin.Paper;
using MathNet.Numerics.LinearAlgebra;

namespace LockPlugin.Core.Tests.Paper;

public class PropertyTests
{
    [Test]
    public void Filters_AtAnyFrequency_AreBiorthogonal([Range(0, 2)] int pair) =>
        Check(Gen.Double[-Math.PI, Math.PI], radians =>
        {
            SplineFilters filters = SplineFilters.All[pair];
            double Product(double w) => Gain(filters.DualLow, w) * Gain(filters.SplineLow, w);
            Assert.That(Product(radians) + Product(radians + Math.PI), Is.EqualTo(1).Within(1e-12));
        });

    [Test]
    public void Pyramid_OfAnySignal_RebuildsItPerfectly([Range(0, 2)] int pair) =>
        Check(Gen.Select(Gen.Double[-10, 10].Array[1, 300], Gen.Int[1, 7]), input =>
        {
            (double[] signal, int levels) = input;
            var pyramid = new WaveletPyramid(signal, SplineFilters.All[pair]);

            double[] sum = Enumerable.Range(1, levels).Select(pyramid.DetailFunction).Aggregate(
                pyramid.ApproximationFunction(levels), (total, part) => [.. total.Zip(part, (a, b) => a + b)]);

            Assert.That(sum, Is.EqualTo(signal).Within(1e-9));
        });

    [Test]
    public void GaussianProcess_RowByRow_EqualsAFullCholeskySolve() =>
        Check(Gen.Select(Gen.Int[0, 64], Gen.Double[0, 3]).Array[1, 80], seen =>
        {
            const double Noise = 1e-3;
            double[] grid = [.. Enumerable.Range(0, 65).Select(i => i / 10.0)];
            var process = new GaussianProcess(grid, Noise);
            Array.ForEach(seen, one => process.Observe(one.Item1, one.Item2));

            double Kernel(int i, int point) => Math.Exp(-Math.Pow(grid[seen[i].Item1] - grid[point], 2) / 2);
            Vector<double> weights = Matrix<double>.Build
                .Dense(seen.Length, seen.Length, (i, j) => Kernel(i, seen[j].Item1) + (i == j ? Noise : 0))
                .Cholesky().Solve(Vector<double>.Build.Dense(seen.Length, i => seen[i].Item2));
            Vector<double> means =
                Matrix<double>.Build.Dense(65, seen.Length, (point, i) => Kernel(i, point)) * weights;

            Assert.That(Enumerable.Range(0, 65).Select(process.Mean), Is.EqualTo(means.ToArray()).Within(1e-7));
        });

    // CsCheck's seed fixes only its first case, so the cases are drawn from one seeded stream instead.
    private static void Check<T>(Gen<T> cases, Action<T> property)
    {
        var random = new PCG(1, 1);
        for (int i = 0; i < 40; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }

    // A symmetric filter's response about its own centre is real.
    private static double Gain(double[] taps, double radians)
    {
        double center = (Array.FindIndex(taps, tap => tap != 0) + Array.FindLastIndex(taps, tap => tap != 0)) / 2.0;
        return taps.Select((tap, i) => tap * Math.Cos((i - center) * radians)).Sum() / Math.Sqrt(2);
    }
}
