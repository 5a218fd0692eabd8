using LockPlugin;
using LockPlugin.Devices;
using LockPlugin.Simulation;
using LockPlugin.Testing;
using NUnit.Framework;

namespace LockBox.Tests;

public class LockBoxTests
{
    [Test]
    public void Driver_OnAFakeBox_KeepsTheContract()
    {
        IReadOnlyList<string> rules = DriverContract.Verify(() =>
        {
            var laser = new LaserSettings();
            var clock = new VirtualClock();
            var box = new FakeLockBox(laser, clock);
            var keys = new MemoryDriverSettings { ["host"] = "127.0.0.1", ["port"] = box.Port, ["samples"] = 400 };
            var context = new DriverContext(laser, keys, clock, _ => { });
            return new DriverBench(laser, clock, () => new LockBoxDriver().Open(context))
            {
                Outputs = box.Outputs,
                Instrument = box,
            };
        });

        Assert.That(rules, Does.Contain("A new device adopts a running lock"));
    }

    [Test]
    public void Rig_OnAFakeBox_Locks()
    {
        var clock = new VirtualClock();
        using var box = new FakeLockBox(new LaserSettings(), clock);
        string rigText = $"""
            version = 1

            [lasers.cooling]
            target = "87Rb D2 F=2 F'=3"
            min_volts = 0.0
            max_volts = 6.4
            scan_span_volts = 1.07
            mhz_per_volt = 516

            [lasers.cooling.device]
            driver = "lockbox"
            host = "127.0.0.1"
            port = {box.Port}
            """;
        using Rig rig = Rig.Parse(rigText, new RigOptions { Drivers = { new LockBoxDriver() }, Clock = clock });

        LockResult result = rig["cooling"].EnsureLocked();

        Assert.That(result.Locked, result.Message);
        Assert.That(result.ActuatorVolts, Is.EqualTo(3.2).Within(0.002));
        Assert.That(box.Outputs.Breach, Is.Null);
    }
}
