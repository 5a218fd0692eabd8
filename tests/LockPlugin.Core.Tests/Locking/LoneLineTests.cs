using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

/// <summary>MTS in which only the cycling lines show: 87Rb's, and 85Rb's 1126 MHz above it.</summary>
public class LoneLineTests
{
    [Test]
    public void EnsureLocked_TuningSignKnown_NamesTheLineByItsDistanceToTheOther(
        [Values(1, -1)] int sign, [Values(600, 1500)] double targetMHz, [Values(0.7, 2)] double otherHeight)
    {
        SimulationOptions options = Spectra.Of(targetMHz, (0, 1), (1126.5, otherHeight));
        options.TuningSign = sign;
        using var bench = new Bench(new LaserSettings { TuningSign = sign }, options);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [Test]
    public void EnsureLocked_OtherManifoldIsNamed_NeedsNoSign(
        [Values(1, -1)] int sign, [Values(600, 1500)] double targetMHz)
    {
        SimulationOptions options = Spectra.Of(targetMHz, (0, 1), (1126.5, 2), (1066.2, 0.5), (1034.5, 0.25));
        options.TuningSign = sign;
        using var bench = new Bench(null, options);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [Test]
    public void EnsureLocked_WithAWavemeter_NeedsNoOtherLine([Values(600, 1650, 2700)] double targetMHz)
    {
        using var bench = new Bench(null, Spectra.Of(targetMHz, (0, 1)), wavemeterErrorMHz: 5);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [Test]
    public void EnsureLocked_TuningSignUnknown_RefusesAndSaysWhatWouldSettleIt()
    {
        using var bench = new Bench(null, Spectra.Of(1000, (0, 1), (1126.5, 2)));

        LockResult result = bench.Step.EnsureLocked();

        Assert.That((result.Outcome, bench.Truth.Engages), Is.EqualTo((LockOutcome.Ambiguous, 0L)));
        Assert.That(result.Message, Does.Contain("tuning_sign"));
    }

    [Test]
    public void EnsureLocked_OnlyOneLineInRange_Refuses([Values(1, -1)] int sign)
    {
        SimulationOptions options = Spectra.Of(-600 + 1126.5, (0, 2));
        options.TuningSign = sign;
        using var bench = new Bench(new LaserSettings { TuningSign = sign }, options);

        Assert.That((bench.Step.EnsureLocked().Locked, bench.Truth.Engages), Is.EqualTo((false, 0L)));
    }

    [Test]
    public void EnsureLocked_HopPutsTheOtherLineWhereTheTargetWas_DoesNotTakeIt()
    {
        SimulationOptions options = Spectra.Of(1500, (0, 1), (1126.5, 1.5));
        options.TuningSign = 1;
        using Bench bench = new Bench(new LaserSettings { TuningSign = 1 }, options).Locked();
        bench.Laser.Faults.ModeHop(1126.5);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }
}
