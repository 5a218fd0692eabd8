using LockPlugin.Simulation;
using static LockPlugin.Core.Tests.Simulation.Simulated;

namespace LockPlugin.Core.Tests.Simulation;

public class ServoTests
{
    [Test]
    public void Loop_WithEveryFlaw_HoldsThroughANight([Values(1, -1)] int sign, [Values(1, -1)] int polarity)
    {
        SimulatedLaser laser = new SimulatedLaser(new(), new() { TuningSign = sign, Polarity = polarity }).Locked();

        SimulationTruth truth = laser.After(12 * 3600).Truth;

        Assert.That(truth.HoldsTarget);
        Assert.That(truth.DetuningMHz, Is.EqualTo(0).Within(1));
    }

    [Test]
    public void Engage_NearTheLine_WaitsItsLatencyThenPullsInGradually()
    {
        SimulatedLaser laser = Ideal();

        laser.Engage(3.2 + (2.0 / 516), 0, 1, default);

        Assert.That(laser.Clock.NowSeconds, Is.EqualTo(0.1).Within(0.001));
        Assert.That(laser.After(0.0005).Truth.DetuningMHz, Is.InRange(0.5, 1.8));
        Assert.That(laser.After(0.01).Truth.DetuningMHz, Is.EqualTo(0).Within(0.05));
    }

    [Test]
    public void Engage_WithTheWrongSlope_LeavesTheLine()
    {
        SimulatedLaser laser = Ideal();

        laser.Engage(3.201, 0, -1, default);

        Assert.That(laser.After(1).Truth.DetuningMHz, Is.GreaterThan(20));
        Assert.That(laser.Truth.HoldsLine, Is.False);
    }

    [Test]
    public void Engage_LineMovesDuringTheLatency_CatchesTheNeighbour()
    {
        SimulatedLaser laser = Ideal();
        laser.Faults.DuringNextEngage(faults => faults.Kick(-130));

        laser.Engage(3.2, 0, 1, default);

        SimulationTruth truth = laser.After(1).Truth;
        Assert.That((truth.HoldsLine, truth.HoldsTarget), Is.EqualTo((true, false)));
        Assert.That(truth.DetuningMHz, Is.EqualTo(-133.3).Within(0.5));
    }

    [Test]
    public void SetSetpoint_OnTheLine_IsFollowedButNotOnBaseline([Values] bool onLine)
    {
        SimulatedLaser laser = Ideal().Locked();
        laser.Faults.Kick(onLine ? 0 : 500);

        laser.SetSetpoint(0.5, default);

        Assert.That(laser.After(0.005).Read(default).ErrorVolts, Is.EqualTo(onLine ? 0.5 : 0).Within(0.02));
    }

    [Test]
    public void KnockOnto_ACrossover_KeepsTheVoltageAndHoldsTheWrongLine()
    {
        SimulatedLaser laser = Ideal().Locked();

        laser.Faults.KnockOnto("87Rb D2 F=2 CO2,3");

        SimulationTruth truth = laser.After(1).Truth;
        Assert.That((truth.HoldsLine, truth.HoldsTarget), Is.EqualTo((true, false)));
        Assert.That(truth.ActuatorVolts, Is.EqualTo(3.2).Within(1e-3));
    }

    [Test]
    public void Drift_PastTheServoRange_EndsOnTheRail()
    {
        SimulatedLaser laser = Ideal(settings: new() { ServoRangeVolts = 0.5 }).Locked();
        laser.Faults.SetDrift(1);

        Assert.That(laser.After(250).Truth.HoldsTarget);
        SimulationTruth truth = laser.After(20).Truth;
        Assert.That((truth.OnRail, truth.HoldsTarget), Is.EqualTo((true, false)));
        Assert.That(truth.ActuatorVolts, Is.EqualTo(2.7).Within(1e-9));
    }

    [Test]
    public void BeamBlocked_WithAnOffset_RunsToALimitAndBlindsTheWavemeter()
    {
        SimulatedLaser laser = Ideal().Locked();
        var wavemeter = new SimulatedWavemeter(laser, errorMHz: -120, noiseMHz: 0);
        Assert.That(wavemeter.ReadFrequencyMHz(default), Is.EqualTo(384_227_995.2).Within(0.1));

        laser.Faults.SetBeamBlocked(true);
        laser.Faults.SetOffsetDrift(0.001);

        Assert.That(laser.After(100).Truth.ActuatorVolts, Is.Zero);
        Assert.That(wavemeter.ReadFrequencyMHz(default), Is.Null);
    }

    [Test]
    public void Glitch_Scheduled_LosesTheLineOnlyForItsLength()
    {
        SimulatedLaser laser = Ideal().Locked();
        laser.Faults.At(laser.Clock.NowSeconds + 1, faults => faults.Glitch(30, 0.004));

        bool[] holds = [.. new[] { 0.999, 0.003, 0.02 }.Select(seconds => laser.After(seconds).Truth.HoldsTarget)];

        Assert.That(holds, Is.EqualTo(new[] { true, false, true }));
    }

    [Test]
    public void DropLoop_OnTheLine_StaysThereButHoldsNothing()
    {
        SimulatedLaser laser = Ideal().Locked();

        laser.Faults.DropLoop();
        laser.SetSetpoint(0.5, default);

        Assert.That(laser.After(1).Read(default).ErrorVolts, Is.EqualTo(0).Within(0.02));
        Assert.That((laser.Truth.LoopClosed, laser.Truth.HoldsTarget), Is.EqualTo((false, false)));
    }

    [Test]
    public void ModeHop_InMidScan_JumpsThere([Values] bool atAVoltage)
    {
        SimulatedLaser laser = Ideal();
        if (atAVoltage)
        {
            laser.Faults.ModeHopAbove(3.2, 900);
        }
        else
        {
            laser.Faults.DuringNextScan(0.5, faults => faults.ModeHop(900));
        }

        laser.Trace();

        double[] mhz = laser.LastScanMHz;
        Assert.That(Enumerable.Range(1, 1999).Where(i => mhz[i] - mhz[i - 1] > 1).Single(), Is.InRange(995, 1015));
        Assert.That(mhz[^1] - mhz[0], Is.EqualTo(900 + (1.07 * 516)).Within(0.1));
    }

    [Test]
    public void LightFaults_ScaleSlopeOffsetAndClipping_ShowInAScan()
    {
        SimulatedLaser laser = Ideal(options => options.TargetVolts = 4.8);
        laser.Faults.SetPowerScale(0.5);
        laser.Faults.SetPowerSlope(0.4);
        laser.Faults.ShiftOffset(0.5);
        laser.Faults.SetClipping(1);

        double[] volts = laser.Scan(4.8, 0.2, default).ErrorVolts;

        Assert.That(volts.Max(), Is.EqualTo(1));
        Assert.That(volts.Min(), Is.EqualTo(0.5 - 1.2).Within(0.02));
    }
}
