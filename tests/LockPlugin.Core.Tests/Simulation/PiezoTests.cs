using LockPlugin.Simulation;
using static LockPlugin.Core.Tests.Simulation.Simulated;

namespace LockPlugin.Core.Tests.Simulation;

public class PiezoTests
{
    [TestCase(3.2, 0.03)]
    [TestCase(1.6, 0.03 / 4)]
    public void Hysteresis_LoopWidth_GoesAsTheSquareOfTheSpan(double halfSpanVolts, double shareOfRange)
    {
        SimulatedLaser laser = Ideal(options => options.Hysteresis = 0.03);

        double fromAboveMHz = Visit(laser, 3.2 + halfSpanVolts, 3.2);
        double fromBelowMHz = Visit(laser, 3.2 - halfSpanVolts, 3.2);

        Assert.That(fromAboveMHz - fromBelowMHz, Is.EqualTo(shareOfRange * 6.4 * 516).Within(5).Percent);
    }

    [Test]
    public void Creep_AfterAStep_AddsItsShareEachDecade()
    {
        SimulatedLaser laser = Ideal(options => options.Creep = 0.01);
        Visit(laser, 5.2);

        double earlyMHz = laser.After(1).Truth.DetuningMHz, lateMHz = laser.After(9).Truth.DetuningMHz;

        Assert.That(lateMHz - earlyMHz, Is.EqualTo(0.01 * 2 * 516).Within(10).Percent);
    }

    [TestCase(3.2, 0, 4, 9)]
    [TestCase(3.2, 0.15, 0, 0.2)]
    [TestCase(0.3, 0, 0, 0.1)]
    public void Ringing_FollowsOnlyLargeStepsAndDiesAway(
        double stepVolts, double waitSeconds, double leastMHz, double mostMHz)
    {
        SimulatedLaser laser = Ideal(options => options.Ringing = 0.01);
        Visit(laser, 3.2 - stepVolts);
        laser.After(waitSeconds);

        double swingMHz = Enumerable.Range(0, 20)
            .Max(_ => Math.Abs(laser.After(0.001).Truth.DetuningMHz + (516 * stepVolts)));

        Assert.That(swingMHz, Is.InRange(leastMHz, mostMHz));
    }

    [Test]
    public void Tuning_SignErrorAndCurvature_SetTheLocalRate()
    {
        SimulatedLaser laser =
            Ideal(options => (options.TuningSign, options.TuningError, options.Curvature) = (-1, 0.1, 0.04));

        double mhzPerVolt = (Visit(laser, 6.4) - Visit(laser, 6.39)) / 0.01;

        Assert.That(mhzPerVolt, Is.EqualTo(-516 * 1.1 * 1.04).Within(0.1));
    }

    [Test]
    public void Commands_InsideTheLimits_TakeTheirTimeAndAreTallied()
    {
        SimulatedLaser laser = Ideal(settings: new() { MaxSlewVoltsPerSecond = 2 });

        laser.Scan(2, 1, default);

        Assert.That(laser.Clock.NowSeconds, Is.EqualTo(((1.7 + 1 + 0.5) / 2) + 0.6).Within(1e-9));
        SimulationTruth truth = laser.Truth;
        Assert.That(
            (truth.LowestVolts, truth.HighestVolts, truth.FastestSlewVoltsPerSecond), Is.EqualTo((1.5, 3.2, 2)));
        Assert.That((truth.Writes, truth.Scans, truth.LimitViolations), Is.EqualTo((1, 1, 0)));
    }

    [Test]
    public void Commands_PastTheLimits_AreCountedAndRefused()
    {
        SimulatedLaser laser = Ideal();

        Assert.Throws<ArgumentOutOfRangeException>(() => laser.Scan(6, 1, default));
        Assert.Throws<ArgumentOutOfRangeException>(() => laser.Engage(double.NaN, 0, 1, default));

        Assert.That((laser.Truth.LimitViolations, laser.Truth.ActuatorVolts), Is.EqualTo((2, 3.2)));
    }

    [Test]
    public void Connectors_SlowWaveformThenAJump_CountOnlyTheJump()
    {
        SimulatedLaser laser = Ideal();
        double[] ramp = [.. Enumerable.Range(0, 200).Select(i => 3.2 + (i * 1e-4))];

        double[] volts = laser.Connectors.Play(ramp, 10_000, default).ErrorVolts;
        long afterRamp = laser.Truth.LimitViolations;
        laser.After(10).Connectors.SetVolts(5);

        Assert.That(volts.Max(), Is.EqualTo(2).Within(0.05));
        Assert.That((afterRamp, laser.Truth.LimitViolations), Is.EqualTo((0, 1)));
        Assert.That(laser.Connectors.Sample().ActuatorVolts, Is.EqualTo(5).Within(1e-3));
    }

    private static double Visit(SimulatedLaser laser, params double[] volts)
    {
        Array.ForEach(volts, one => laser.Park(one, default));
        return laser.Truth.DetuningMHz;
    }
}
