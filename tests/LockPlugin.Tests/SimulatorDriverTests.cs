using System.Globalization;
using LockPlugin.Simulation;
using LockPlugin.Testing;

namespace LockPlugin.Tests;

/// <summary>The simulator as docs/simulator.md shows it.</summary>
public class SimulatorDriverTests
{
    [Test]
    public void Sequence_KnockedOntoACrossoverInTheShot_NoticesAndRecovers()
    {
        using Rig rig = Rig.Simulate(seed: 1);
        var laser = (SimulatedLaser)rig.DevicesOf("cooling").Scanner;
        rig["cooling"].EnsureLocked();

        laser.Faults.At(laser.Clock.NowSeconds + 0.5, faults => faults.KnockOnto("87Rb D2 F=2 CO2,3"));
        laser.Clock.Sleep(2, CancellationToken.None); // the shot, in virtual time

        Assert.That(rig["cooling"].Check().Locked, Is.False);
        Assert.That(rig["cooling"].EnsureLocked().Locked && laser.Truth.HoldsTarget);
    }

    [Test]
    public void RigFile_WithOptionsAndAWavemeter_BuildsThatApparatus()
    {
        using Rig rig = Rig.Parse("""
            version = 1

            [lasers.cooling.device]
            driver = "simulator"
            target_volts = 2.0
            tuning_sign = -1
            monitor = true

            [lasers.cooling.wavemeter]
            driver = "simulator"
            role = "wavemeter"
            """);
        var laser = (SimulatedLaser)rig.DevicesOf("cooling").Scanner;

        Assert.That(laser.Truth.TargetVolts, Is.EqualTo(2).Within(1e-6));
        Assert.That(laser.Truth.MhzPerVolt, Is.Negative);
        Assert.That(laser.Read(default).MonitorVolts, Is.Not.Null);
        Assert.That(
            rig.DevicesOf("cooling").Wavemeter.ReadFrequencyMHz(default),
            Is.EqualTo(laser.Truth.FrequencyMHz).Within(10));
    }

    [Test]
    public void RigFile_WithATraceToReplay_LocksToItsLine()
    {
        using var folder = new TempFolder();
        var source = new SimulatedLaser(new() { Signal = SignalKind.Fm }, new() { TargetVolts = 3.5 });
        double[] volts = source.Scan(3.2, 1.5, default).ErrorVolts;
        int lineSample = source.LastScanMHz.Index().MinBy(sample => Math.Abs(sample.Item)).Index;
        folder.Write(
            "sweep.csv", string.Join('\n', volts.Select(one => one.ToString("F4", CultureInfo.InvariantCulture))));
        using Rig rig = Rig.Open(folder.Write("rig.toml", """
            version = 1

            [lasers.cooling]
            signal = "fm"
            max_volts = 2.0

            [lasers.cooling.device]
            driver = "simulator"
            replay = "sweep.csv"
            column = "1"
            mhz_per_sample = 0.39
            """));

        LockResult result = rig["cooling"].EnsureLocked();

        Assert.That(result.Locked, result.Message);
        Assert.That(((SimulatedLaser)rig.DevicesOf("cooling").Scanner).Truth.Sample, Is.EqualTo(lineSample).Within(8));
    }

    [TestCase("hysteresis = 2", "hysteresis")]
    [TestCase("polarity = 0", "polarity")]
    [TestCase("replay = 'missing.csv'\nmhz_per_sample = 1", "missing.csv")]
    [TestCase("noise = 1", "noise_volts")]
    public void RigFile_WithABadSimulatorKey_NamesIt(string keys, string expected)
    {
        var error = Assert.Throws<SettingsException>(
            () => Rig.Parse($"version = 1\n[lasers.a.device]\ndriver = 'simulator'\n{keys}"));

        Assert.That(error.Message, Does.Contain(expected));
    }
}
