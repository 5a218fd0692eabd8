using CsCheck;
using LockPlugin.Identification;
using static LockPlugin.Identification.ModelIdentifier;

namespace LockPlugin.Core.Tests.Identification;

public class RequestTests
{
    private static readonly Trace Scan = new() { Samples = 800 };

    [Test]
    public void Identify_ContradictoryRequest_SaysWhy()
    {
        void Refuses(IdentifyRequest request, string cause) =>
            Assert.That(() => Identify(request), Throws.ArgumentException.With.Message.Contains(cause));

        Refuses(new(new double[99], SignalKind.Sas, []), "no manifolds");
        Refuses(new(new double[99], SignalKind.Sas, Scan.Band) { MhzPerSample = double.NaN }, "MhzPerSample");
        Refuses(new(new double[99], SignalKind.Sas, Scan.Band) { ScaleTolerance = -1 }, "ScaleTolerance");
        Refuses(new(new double[99], SignalKind.Sas, Scan.Band) { Monitor = new double[98] }, "monitor has 98");
        Refuses(new(new double[99], SignalKind.Sas, Scan.Band) { Ramp = new double[98] }, "ramp has 98");
    }

    [Test]
    public void Identify_EmptyFlatOrUndefinedTrace_FindsNothing(
        [Values(0, 31, 32, 500)] int length, [Values(0, 7, double.NaN, double.PositiveInfinity)] double value)
    {
        IdentifyResult result = Identify(new([.. Enumerable.Repeat(value, length)], SignalKind.Sas, Scan.Band));

        Assert.That(result.Status, Is.EqualTo(IdentifyStatus.None));
        Assert.That(result.Advice, Is.Not.Empty);
    }

    [Test]
    public void Identify_AnyUnit_GivesTheSamePositions([Values(1e-200, -3e4, 1e300)] double unit)
    {
        IdentifyRequest request = Scan.Locking();
        double[] expected = [.. Identify(request).Manifolds.Single().Lines.Select(line => line.Sample)];
        Array.ConvertAll(request.Samples, value => value * unit).CopyTo(request.Samples, 0);

        Assert.That(
            Identify(request).Manifolds.Single().Lines.Select(line => line.Sample), Is.EqualTo(expected).Within(1e-3));
    }

    [Test]
    public void Identify_FromManyThreads_GivesOneAnswerAndLeavesTheSamples()
    {
        IdentifyRequest request = (Scan with { Signal = SignalKind.Sas }).Locking();
        double[] before = [.. request.Samples];

        double[] margins = [.. ParallelEnumerable.Range(0, 16).Select(_ => Identify(request).Manifolds[0].Margin)];

        Assert.That(margins, Is.All.EqualTo(margins[0]));
        Assert.That(request.Samples, Is.EqualTo(before));
    }

    [Test]
    public void Identify_StepsAndSpikesAtAnyScale_GivesFiniteAnswersWithinTheTrace()
    {
        var pieces = Gen.Select(Gen.Int[1, 40], Gen.OneOf(Gen.Double[-1, 1], Gen.Double)).Array[8, 40];
        var scale = Gen.OneOfConst<double?>(null, 1e-300, 0.01, 1, 30, 1e300);
        Gen.Select(pieces, Gen.Enum<SignalKind>(), scale, Gen.Bool).Sample(
            (runs, signal, mhzPerSample, singlePass) =>
            {
                double[] values = [.. runs.SelectMany(run => Enumerable.Repeat(run.Item2, run.Item1))];
                IdentifyResult result = Identify(new(values, signal, Scan.Band)
                {
                    MhzPerSample = mhzPerSample,
                    SinglePass = singlePass,
                    Monitor = values,
                    Ramp = values,
                });

                Assert.That(result.Features.Select(line => line.Sample), Is.Ordered.And.All.InRange(0, values.Length));
                Assert.That(result.Manifolds.Concat(result.Candidates).Select(match => match.Margin), Is.All.Not.NaN);
            },
            seed: "0000000000a1",
            iter: 100,
            threads: 1);
    }
}
