using LockPlugin.Signals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace LockPlugin.Core.Tests.Signals;

public class SignalTests
{
    [Test]
    public void BaselineFilter_Parabola_LeavesNothingUpToTheEnds()
    {
        double[] parabola = [.. Enumerable.Range(0, 90).Select(i => 3 - (0.2 * i) + (0.01 * i * i))];

        Assert.That(new BaselineFilter(90, 24).Apply(parabola), Is.All.EqualTo(0).Within(1e-8));
    }

    [TestCase(6, 1)]
    [TestCase(24, 0.5)]
    [TestCase(96, 0)]
    public void BaselineFilter_Wave_KeepsShortOnesAndHalvesTheCutoff(double period, double kept)
    {
        double[] wave = [.. Enumerable.Range(-300, 601).Select(i => Math.Cos(Math.Tau * i / period))];

        Assert.That(new BaselineFilter(601, 24).Apply(wave)[300], Is.EqualTo(kept).Within(1e-3));
    }

    [Test]
    public void Correlate_AnyLength_MatchesTheDefinition([Values(1, 7, 8, 37)] int length)
    {
        double[] values = Noise(length), kernel = [1, -2, 3, 5, 0.5];
        IEnumerable<double> expected = Enumerable.Range(0, length)
            .Select(i => kernel.Select((tap, k) => tap * values.ElementAtOrDefault(i + k - 2)).Sum());

        Assert.That(Vectors.Correlate(values, kernel), Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void RunningSum_BinEdgesWithinSamples_SharesThemOut() =>
        Assert.That(new RunningSum([3, 6, 9, 12]).Bins(1.5), Is.EqualTo(new[] { 4.0, 8 }).Within(1e-12));

    [Test]
    public void Median_ManyTies_MatchesSorting([Values(1, 2, 9, 200)] int length)
    {
        double[] values = Array.ConvertAll(Noise(length), value => Math.Round(value));

        Assert.That(Robust.Median([.. values]), Is.EqualTo(values.Order().ElementAt(length / 2)));
    }

    [Test]
    public void SigmaFromBends_NoiseOnACurveWithSpikes_MeasuresTheNoise()
    {
        double[] values = [.. Noise(9000).Select((y, i) => y + (50 * Math.Sin(i / 300.0)) + (i % 500 == 0 ? 99 : 0))];

        Assert.That(Robust.SigmaFromBends(values), Is.EqualTo(1).Within(0.08));
    }

    [Test]
    public void NormalEquations_PositiveDefinite_MatchesMathNet()
    {
        Matrix<double> design = Matrix<double>.Build.Dense(20, 6, Noise(120)), normal = design.Transpose() * design;
        double[] right = Noise(6), expected = [.. normal.Solve(Vector<double>.Build.DenseOfArray(right))];

        Assert.That(NormalEquations.Solve(normal.ToRowArrays(), right), Is.True);
        Assert.That(right, Is.EqualTo(expected).Within(1e-10));
    }

    [Test]
    public void NormalEquations_Singular_SaysSo() =>
        Assert.That(NormalEquations.Solve([[1], [1, 1]], [1, 2]), Is.False);

    private static double[] Noise(int length) => [.. Normal.Samples(new Random(1), 0, 1).Take(length)];
}
