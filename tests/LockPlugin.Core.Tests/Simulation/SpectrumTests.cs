using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Simulation;
using MathNet.Numerics.Statistics;
using static LockPlugin.Core.Tests.Simulation.Simulated;

namespace LockPlugin.Core.Tests.Simulation;

public class SpectrumTests
{
    [Test]
    public void Scan_SameSeed_RepeatsAndAnotherDiffers()
    {
        static double[] Trace(int seed) => new SimulatedLaser(new() { Seed = seed }).Trace();
        double[] first = Trace(1);

        Assert.That(Trace(1), Is.EqualTo(first));
        Assert.That(Trace(2), Is.Not.EqualTo(first));
    }

    [TestCase(0, 2)]
    [TestCase(-133.3, 0.44)]
    [TestCase(-211.8, 0.22)]
    [TestCase(1126.5, 2.8)]
    public void Mts_OfRubidium_HasEachLineAtItsPlaceAndHeight(double detuningMHz, double volts) =>
        Assert.That(Ideal().HeightAt(detuningMHz), Is.EqualTo(volts).Within(12).Percent);

    [Test]
    public void Mts_HalfPower_LosesAsMuchAsInThePaperAndNarrows()
    {
        SimulatedLaser usual = Ideal(), dim = Ideal(options => options.PowerMilliwatts = 8.8);

        Assert.That(dim.HeightAt(0) / usual.HeightAt(0), Is.EqualTo(1 - 0.2579).Within(0.005));
        Assert.That(dim.Truth.LineWidthMHz, Is.LessThan(0.9 * usual.Truth.LineWidthMHz));
    }

    [Test]
    public void Mts_WarmCellOrTurnedDetector_GrowsOrShrinks()
    {
        Assert.That(Ideal(options => options.CellCelsius = 40).HeightAt(0), Is.GreaterThan(3));
        Assert.That(Ideal(options => options.MisalignmentDegrees = 11.54).HeightAt(0), Is.EqualTo(0.2).Within(0.02));
    }

    [Test]
    public void Lobes_ThreeToOne_HaveThatRatio([Values(SignalKind.Mts, SignalKind.Fm)] SignalKind signal)
    {
        SimulatedLaser laser = Ideal(settings: new() { Signal = signal, Target = "133Cs D1 F=4 F'=3" });
        laser.Faults.SetLobeRatio(3);

        double[] volts = laser.Scan(3.2, 0.1, default).ErrorVolts;

        Assert.That(-volts.Max() / volts.Min(), Is.EqualTo(3).Within(0.3));
    }

    [Test]
    public void Absorption_PumpBlocked_KeepsTheWellAndLosesThePeaks()
    {
        SimulatedLaser laser = Ideal(options => options.Monitor = true, new() { Target = "87Rb D2 F=2 CO2,3" });
        double[] before = laser.Scan(3.2, 3, default).MonitorVolts;

        laser.Faults.SetPumpBlocked(true);
        double[] after = laser.Scan(3.2, 3, default).MonitorVolts;

        Assert.That(before[1000] - after[1000], Is.GreaterThan(0.03));
        Assert.That(after[0] - after[1000], Is.GreaterThan(0.2));
    }

    [Test]
    public void Scan_EveryLineAndSignal_IsFiniteAndHasTheTargetInRange([Values] SignalKind signal)
    {
        foreach (SpectralLine line in LineTable.Standard.Manifolds.SelectMany(manifold => manifold.Lines))
        {
            var laser = new SimulatedLaser(new() { Target = line.FullName, Signal = signal }, new() { Samples = 100 });

            Assert.That(laser.Truth.TargetVolts, Is.InRange(0.05, 6.35), line.FullName);
            Assert.That(laser.Trace().All(double.IsFinite), line.FullName);
        }
    }

    [Test]
    public void Noise_OnBaseline_HasItsSizeCorrelationAndMainsRipple()
    {
        SimulatedLaser laser = Ideal(options =>
            (options.TargetVolts, options.NoiseVolts, options.NoiseCorrelation) = (7, 0.03, 0.5));

        double[] scan = laser.Trace();
        double[] slow = laser.RecordError(1000, 10_000, default).ErrorVolts;

        Assert.That(scan.StandardDeviation(), Is.EqualTo(0.03).Within(0.003));
        Assert.That(Correlation.Pearson(scan[1..], scan[..^1]), Is.EqualTo(0.5).Within(0.08));
        double Mean(Func<double, double> wave) =>
            slow.Select((volts, i) => volts * wave(2 * Math.PI * i / 20)).Average();
        Assert.That(2 * double.Hypot(Mean(Math.Sin), Mean(Math.Cos)), Is.EqualTo(0.006).Within(0.0015));
    }

    [Test]
    public void Placement_AsInThePaper_Is505MHzBelowTheTop() => Assert.That(
        Ideal(options => (options.TargetVolts, options.Placement) = (null, LinePlacement.Paper)).Truth.TargetVolts,
        Is.EqualTo(6.4 - (505.0 / 516)).Within(1e-6));

    [Test]
    public void Placement_OutOfRange_IsBeyondALimit(
        [Values(LinePlacement.AboveRange, LinePlacement.BelowRange)] LinePlacement placement) =>
        Assert.That(
            new SimulatedLaser(new(), new() { Placement = placement, TuningSign = 1 }).Truth.TargetVolts,
            placement == LinePlacement.AboveRange ? Is.GreaterThan(7) : Is.LessThan(-0.3));

    [Test]
    public void Replay_OfANoisyTrace_ShowsItAndLocksToItsLine([Values(1, -1)] int sign)
    {
        double[] recorded = Ideal(options => (options.NoiseVolts, options.TargetVolts) = (0.2, 3.4)).Trace();
        const double LineSample = 999.5 + (0.2 / 1.07 * 1999);
        var trace = new RecordedSpectrum(recorded, 1.07 * 516 / 1999, LineSample);
        LaserSettings settings = trace.SuitableLaser("87Rb D2 F=2 F'=3", SignalKind.Mts);
        var laser = new SimulatedLaser(settings, new() { Replay = trace, TuningSign = sign, Polarity = 1 });

        ScanData scan = laser.Scan(settings.MaxVolts / 2, settings.ScanSpanVolts, default);
        laser.Engage(laser.Truth.TargetVolts, 0, sign, default);

        Assert.That(scan.ErrorVolts.Max(), Is.EqualTo(recorded.Max()).Within(0.3));
        Assert.That(laser.After(1).Truth.HoldsTarget);
        Assert.That(laser.Truth.Sample, Is.EqualTo(LineSample).Within(2));
    }

    [Test]
    public void Options_OutOfRange_AreRefusedByKey()
    {
        static string KeyOf(TestDelegate build) => Assert.Throws<SettingsException>(build).Key;

        Assert.That(KeyOf(() => Ideal(options => options.NoiseVolts = double.NaN)), Is.EqualTo("noise_volts"));
        Assert.That(KeyOf(() => Ideal(options => options.TuningSign = 0)), Is.EqualTo("tuning_sign"));
        Assert.That(KeyOf(() => Ideal(options => options.StartVolts = 7)), Is.EqualTo("start_volts"));
        Assert.That(KeyOf(() => _ = new RecordedSpectrum(new double[3], 1)), Is.EqualTo("replay"));
        Assert.That(KeyOf(() => _ = new RecordedSpectrum(new double[99], 0)), Is.EqualTo("mhz_per_sample"));
    }
}
