using LockPlugin.Atoms;
using LockPlugin.Identification;
using static LockPlugin.Identification.ModelIdentifier;

namespace LockPlugin.Core.Tests.Identification;

public class BlindTraceTests
{
    private static readonly string[] WholeBand = ["87Rb D2 F=2", "85Rb D2 F=3", "85Rb D2 F=2", "87Rb D2 F=1"];
    private static readonly Trace OneWell = new() { Signal = SignalKind.Sas, SpanMHz = 1300, WidthMHz = 16 };
    private static readonly Trace FourWells = OneWell with
    {
        CentreMHz = OneWell.CentreMHz + 3300,
        SpanMHz = 9000,
        Bend = 0.2,
        Samples = 8000,
        WidthMHz = 12,
    };

    [Test]
    public void Identify_CurvedSweepOfTheWholeBand_NamesAllFour([Values(1, -1)] int direction)
    {
        Trace trace = FourWells with { SpanMHz = direction * FourWells.SpanMHz, Gain = direction };

        Assert.That(
            trace.Names(Identify(trace.Blind())),
            Is.EqualTo(direction > 0 ? WholeBand : Enumerable.Reverse(WholeBand)));
    }

    [Test]
    public void Identify_D1Sweep_NamesSymmetricalManifoldsByTheirNeighbours()
    {
        Trace trace = Trace.Around(Trace.Named("85Rb D1 F=2")) with
        {
            Signal = SignalKind.Sas,
            SpanMHz = -11000,
            Samples = 6000,
            WidthMHz = 20,
        };

        Assert.That(trace.Names(Identify(trace.Blind())), Is.EquivalentTo(trace.Band.Select(one => one.Name)));
    }

    [Test]
    public void Identify_TriangleSweep_NamesEachPassWithItsDirection([Values] bool withRamp)
    {
        Trace trace = OneWell with { Turn = 0.52, Samples = 3000 };
        IdentifyRequest request = trace.Blind();
        request.Ramp = withRamp ? [.. Enumerable.Range(0, trace.Samples).Select(sample => trace.MHzAt(sample))] : null;

        Assert.That(trace.Names(Identify(request)), Is.EqualTo(new[] { "87Rb D2 F=2", "87Rb D2 F=2" }));
    }

    [Test]
    public void Identify_TurnWithinTheManifold_GivesNoWrongName([Range(-160, 100, 20)] int turnMHz)
    {
        Trace trace = OneWell with { Turn = 0.5, SpanMHz = 800, CentreMHz = OneWell.CentreMHz + turnMHz - 400 };

        Assert.That(trace.Names(Identify(trace.Blind()), toleranceMHz: 10), Is.All.EqualTo("87Rb D2 F=2"));
    }

    [Test]
    public void Identify_LowerLevelWithNoWell_AsksForAScale()
    {
        Trace trace = Trace.Around(Trace.Named("87Rb D2 F=1")) with
        {
            Signal = SignalKind.Sas,
            WellDepth = 0,
            WidthMHz = 26,
        };

        IdentifyResult result = Identify(trace.Blind());

        Assert.That(result.Status, Is.EqualTo(IdentifyStatus.Ambiguous));
        Assert.That(
            result.Candidates.Take(2).Select(match => match.Manifold.Name),
            Is.EquivalentTo(new[] { "87Rb D2 F=1", "85Rb D2 F=2" }));
        Assert.That(result.Advice, Does.Contain("rough frequency scale"));
    }

    [TestCase(1300, 0)]
    [TestCase(6000, 1800)]
    [TestCase(9000, 3300)]
    public void Identify_WellsWithNoLines_SuggestsThePumpIsBlocked(double spanMHz, double offsetMHz)
    {
        Trace trace = OneWell with { SpanMHz = spanMHz, CentreMHz = OneWell.CentreMHz + offsetMHz, Height = _ => 0 };

        foreach (IdentifyResult result in new[] { Identify(trace.Blind()), Identify(trace.Locking()) })
        {
            Assert.That(result.Status, Is.EqualTo(IdentifyStatus.None));
            Assert.That(result.Advice, Does.Contain("pump beam may be blocked"));
        }
    }

    [Test]
    public void Identify_EveryBandAtOnce_NamesTheRightOne()
    {
        var request = new IdentifyRequest(FourWells.Values(), SignalKind.Sas, LineTable.Standard.Manifolds);

        Assert.That(FourWells.Names(Identify(request)), Is.EqualTo(WholeBand));
    }

    [TestCase("Cs D2")]
    [TestCase("Rb D1")]
    public void Identify_WrongBand_NamesNothing(string band)
    {
        var request = new IdentifyRequest(FourWells.Values(), SignalKind.Sas, LineTable.Standard.Band(band));

        Assert.That(Identify(request).Manifolds, Is.Empty);
    }

    [Test]
    public void Identify_Etalon_NamesNothing([Values(3, 6, 17)] double fringes, [Values(0.5, 200)] double finesse)
    {
        double[] noise = new Trace { Height = _ => 0 }.Values();
        double Airy(int i) => 1 / (1 + (finesse * Math.Pow(Math.Sin(Math.PI * fringes * i / noise.Length), 2)));
        double[] values = [.. noise.Select((value, i) => value + Airy(i))];

        Assert.That(Identify(new IdentifyRequest(values, SignalKind.Sas, OneWell.Band)).Manifolds, Is.Empty);
    }

    [Test]
    public void Identify_EightBitClippedWithAFillAndGaps_NamesTheManifold()
    {
        double[] values = [.. OneWell.Values().Select(value => Math.Min(-0.3, Math.Round(value * 50) / 50))];
        Array.Fill(values, -20, 1700, 100);
        values[0] = values[400] = double.NaN;

        IdentifyResult result = Identify(new IdentifyRequest(values, SignalKind.Sas, OneWell.Band));

        Assert.That(OneWell.Names(result), Is.EqualTo(new[] { "87Rb D2 F=2" }));
    }

    [Test]
    public void Identify_RecordTooLongToKeepWhole_ReportsTheCallersSamples()
    {
        Trace trace = OneWell with { Samples = 300_000, Band = [Trace.Cooling], Noise = 0.05 };

        IdentifyResult result = Identify(trace.Blind());

        Assert.That(trace.Names(result), Has.Length.EqualTo(1));
        Assert.That(result.Manifolds[0].MhzPerSample, Is.EqualTo(1300.0 / 300_000).Within(3).Percent);
        Assert.That(result.NoiseRms, Is.EqualTo(0.05).Within(10).Percent);
    }
}
