using LockPlugin.Atoms;
using LockPlugin.Identification;
using static LockPlugin.Identification.ModelIdentifier;

namespace LockPlugin.Core.Tests.Identification;

public class LockingScanTests
{
    private static readonly string[] JustCooling = [Trace.Cooling.Name];

    [Test]
    public void Identify_AnySignalDirectionAndPolarity_NamesTheManifold(
        [Values] SignalKind signal, [Values(550, -550)] double spanMHz, [Values(1, -1)] double gain)
    {
        var trace = new Trace { Signal = signal, SpanMHz = spanMHz, Gain = gain };

        Assert.That(trace.Names(Identify(trace.Locking()), toleranceMHz: 1), Is.EqualTo(JustCooling));
    }

    [Test]
    public void Identify_EachD2Manifold_NamesItAndNoLookAlike(
        [Values("87Rb D2 F=2", "85Rb D2 F=3", "85Rb D2 F=2", "87Rb D2 F=1", "133Cs D2 F=4", "133Cs D2 F=3")]
        string name,
        [Values(SignalKind.Sas, SignalKind.Fm)] SignalKind signal)
    {
        Trace trace = Trace.Around(Trace.Named(name)) with { Signal = signal, WidthMHz = 9 };

        Assert.That(trace.Names(Identify(trace.Locking())), Is.EqualTo(new[] { name }));
    }

    [Test]
    public void Identify_NoNoiseAtAnySamplingAndScaleError_NamesTheManifold(
        [Values(200, 700, 4000)] int samples, [Values(6, 20)] double widthMHz, [Values(0.78, 1.4)] double scaleError)
    {
        var trace = new Trace { Samples = samples, WidthMHz = widthMHz, Noise = 0 };

        Assert.That(trace.Names(Identify(trace.Locking(scaleError))), Is.EqualTo(JustCooling));
    }

    [Test]
    public void Identify_CleanScan_MeasuresScaleWidthHeightAndNoise()
    {
        var trace = new Trace { Gain = -2, Noise = 0.02, Bend = 0 };

        IdentifyResult result = Identify(trace.Locking());

        ManifoldMatch match = result.Manifolds.Single();
        Assert.That(match.Lines.Select(line => line.Line.Name), Is.EqualTo(new[] { "CO1,3", "CO2,3", "F'=3" }));
        Assert.That(match.MhzPerSample, Is.EqualTo(550.0 / 2000).Within(1).Percent);
        Assert.That(match.WidthMHz, Is.EqualTo(12).Within(10).Percent);
        Assert.That(match.Lines[^1].Amplitude, Is.EqualTo(-2).Within(5).Percent);
        Assert.That(match.Margin, Is.GreaterThan(3));
        Assert.That(result.NoiseRms, Is.EqualTo(0.02).Within(10).Percent);
        Assert.That(result.Features.Select(line => line.Sample), Is.EqualTo(match.Lines.Select(line => line.Sample)));
        Assert.That(result.Advice, Is.Empty);
    }

    [Test]
    public void Identify_LobesOfThreeToOne_FindsTheResonance([Values] bool byPhase)
    {
        var trace = new Trace
        {
            Shape = u => (byPhase ? (2 * u) + 1.15 : u * (u > 0 ? 3 : 1)) / (1 + (u * u)),
        };

        Assert.That(trace.Names(Identify(trace.Locking()), toleranceMHz: 1.5), Is.EqualTo(JustCooling));
    }

    [Test]
    public void Identify_WeakestLineUnderTheNoise_NamesNearlyEveryScan()
    {
        int named = Enumerable.Range(1, 50).Select(seed => new Trace { Samples = 2840, Noise = 0.15, Seed = seed })
            .Count(trace => trace.Names(Identify(trace.Locking())).Length == 1);

        Assert.That(named, Is.GreaterThanOrEqualTo(49));
    }

    [Test]
    public void Identify_WindowSlidAcrossTheBand_NeverGivesAWrongName([Values] SignalKind signal)
    {
        int named = 0;
        for (int step = 0; step < 45; step++)
        {
            var trace = new Trace
            {
                Signal = signal,
                CentreMHz = Trace.Cooling.Lines[0].FrequencyMHz - 300 + (50 * step),
                Samples = 1000,
                Seed = step,
            };
            named += trace.Names(Identify(trace.Locking())).Length;
        }

        Assert.That(named, Is.GreaterThan(12));
    }

    [Test]
    public void Identify_LoneLine_IsAFeatureWithNoName()
    {
        var trace = new Trace { Height = CyclingOnly };

        IdentifyResult result = Identify(trace.Locking());

        Assert.That(result.Status, Is.EqualTo(IdentifyStatus.Ambiguous));
        Assert.That(
            trace.MHzAt(result.Features.Single().Sample), Is.EqualTo(Trace.Cooling.Lines[^1].FrequencyMHz).Within(0.5));
        Assert.That(result.Advice, Does.Contain("absorption channel"));
    }

    [Test]
    public void Identify_TwoEqualLines_GivesOnlyCandidates()
    {
        var trace = new Trace { Signal = SignalKind.Fm, Height = line => line.Name is "CO1,3" or "CO2,3" ? 1 : 0 };

        IdentifyResult result = Identify(trace.Locking());

        Assert.That(result.Status, Is.EqualTo(IdentifyStatus.Ambiguous));
        Assert.That(result.Candidates, Has.Count.GreaterThan(1));
    }

    [Test]
    public void Identify_FadingFringes_AreNotTakenForTheEvenPartOfAManifold()
    {
        var comb = new Manifold("fringes", Enumerable.Range(0, 5).ToDictionary(n => $"{n}", n => 37.0 * n), 5);
        Trace trace = Trace.Around(comb) with
        {
            Signal = SignalKind.Sas,
            CentreMHz = -90,
            Height = line => 0.4 + (line.FrequencyMHz / 250),
        };
        var request = new IdentifyRequest(trace.Values(), trace.Signal, new Trace().Band)
        {
            MhzPerSample = trace.SpanMHz / trace.Samples,
            SinglePass = true,
        };

        Assert.That(Identify(request).Status, Is.EqualTo(IdentifyStatus.Ambiguous));
    }

    [Test]
    public void Identify_LoneLineWithAMonitor_IsNamedThroughIt()
    {
        var trace = new Trace { Height = CyclingOnly };
        IdentifyRequest request = trace.Locking();
        request.Monitor = new Trace { Signal = SignalKind.Sas, WidthMHz = 20 }.Values();

        IdentifyResult result = Identify(request);

        Assert.That(trace.Names(result), Is.EqualTo(JustCooling));
        LineMatch lockable = result.Manifolds[0].Lines.Single(line => line.Snr > 0);
        Assert.That((lockable.Line.Name, lockable.Sample), Is.EqualTo(("F'=3", result.Features.Single().Sample)));
    }

    [Test]
    public void Identify_MonitorShowsAnotherManifold_NamesNeither()
    {
        IdentifyRequest request = new Trace().Locking();
        request.SinglePass = false;
        request.Monitor = (Trace.Around(Trace.Named("85Rb D2 F=3")) with { Signal = SignalKind.Sas }).Values();

        IdentifyResult result = Identify(request);

        Assert.That(result.Manifolds, Is.Empty);
        Assert.That(result.Candidates.Select(match => match.Manifold.Name), Does.Contain("85Rb D2 F=3"));
    }

    [Test]
    public void Identify_ScaleFarOff_SaysWhichWouldFit()
    {
        IdentifyResult result = Identify(new Trace { Signal = SignalKind.Sas, Bend = 0 }.Locking(scaleError: 1.8));

        Assert.That(result.Manifolds, Is.Empty);
        Assert.That(result.Advice, Does.Contain("87Rb D2 F=2 at 0.275 MHz per sample"));
    }

    [Test]
    public void Identify_NoiseRippleOrADopplerSlope_HasNoFeatures(
        [Values(SignalKind.Mts, SignalKind.Sas, SignalKind.Fm)] SignalKind signal, [Values(0, 5, 40)] int cycles)
    {
        IdentifyRequest request = new Trace { Signal = signal, Height = _ => 0, Noise = 0.01 }.Locking();
        for (int i = 0; i < request.Samples.Length; i++)
        {
            request.Samples[i] += 0.05 * Math.Sin(Math.Tau * cycles * i / request.Samples.Length);
        }

        IdentifyResult result = Identify(request);

        Assert.That(result.Status, Is.EqualTo(IdentifyStatus.None));
        Assert.That(result.Features, Is.Empty);
    }

    [Test]
    public void Identify_UsersOwnReference_NamesItsLines([Values(1, -1)] int direction, [Values(3, 5)] int count)
    {
        double[] linesMHz = [0, 70, 190, 235, 400];
        var reference = new Manifold("iodine", linesMHz.Take(count).ToDictionary(mhz => $"a{mhz}"), 5);
        Trace trace = Trace.Around(reference) with { Signal = SignalKind.Fm, SpanMHz = 550 * direction };

        IdentifyResult result = Identify(trace.Locking());

        Assert.That(trace.Names(result), Is.EqualTo(new[] { "iodine" }));
        Assert.That(result.Manifolds[0].Lines, Has.Count.EqualTo(count));
    }

    private static double CyclingOnly(SpectralLine line) => line == Trace.Cooling.Lines[^1] ? 1 : 0;
}
