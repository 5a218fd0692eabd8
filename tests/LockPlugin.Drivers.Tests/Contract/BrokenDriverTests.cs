using LockPlugin.Devices;
using LockPlugin.Simulation;
using LockPlugin.Testing;

namespace LockPlugin.Drivers.Tests;

/// <summary>The contract suite must catch the mistakes that drivers make.</summary>
public class BrokenDriverTests
{
    [TestCase("jumps", "faster than 20 V/s")]
    [TestCase("overshoots", "outside 0 to 6.4 V")]
    [TestCase("zeroes on dispose", "Opening and disposing change no output")]
    [TestCase("scans downwards", "Scans show a line at one voltage")]
    [TestCase("reads stale", "The error follows")]
    [TestCase("never releases", "After Release")]
    [TestCase("releases on dispose", "A new device adopts a running lock")]
    public void Driver_ThatHasAFlaw_IsCaught(string flaw, string complaint) => Assert.That(
        () => DriverContract.Verify(() =>
        {
            var laser = new LaserSettings();
            var simulated = new SimulatedLaser(laser, Benches.Apparatus());
            var outputs = new OutputLog(ActuatorLimits.Of(laser), Benches.StartVolts);
            return new DriverBench(laser, simulated.Clock, () => new FlawedDevice(simulated, outputs, flaw))
            {
                LineVolts = Benches.LineVolts,
                Outputs = outputs,
            };
        }),
        Throws.TypeOf<DriverContractException>().With.Message.Contains(complaint));

    [Test]
    public void MemorySettings_ThatAreMissingOrWrong_NameTheirKey()
    {
        var table = new MemoryDriverSettings { ["port"] = 70_000, ["gain"] = 2, ["name"] = true };
        Assert.That((table.GetNumber("gain", 0, 5), table.GetFlag("absent", true)), Is.EqualTo((2.0, true)));
        Assert.That(Assert.Throws<SettingsException>(() => table.GetInteger("port", 1, 65535)).Key, Is.EqualTo("port"));
        Assert.That(Assert.Throws<SettingsException>(() => table.GetText("name")).Key, Is.EqualTo("name"));
        Assert.That(Assert.Throws<SettingsException>(() => table.GetText("absent")).Key, Is.EqualTo("absent"));
    }

    private sealed class FlawedDevice(SimulatedLaser laser, OutputLog outputs, string flaw) : IDevice, IScanner, IServo
    {
        private ServoReading _last;

        public string Resource => laser.Resource;

        public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken)
        {
            ScanData scan = laser.Scan(centerVolts, spanVolts, cancellationToken);
            if (flaw is "jumps" or "overshoots")
            {
                outputs.Record(laser.Clock.NowSeconds, flaw == "jumps" ? centerVolts : 6.5);
            }

            return flaw == "scans downwards" ? new([.. Enumerable.Reverse(scan.ErrorVolts)]) : scan;
        }

        public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken) =>
            laser.Engage(offsetVolts, setpointVolts, slope, cancellationToken);

        public void SetSetpoint(double volts, CancellationToken cancellationToken) =>
            laser.SetSetpoint(volts, cancellationToken);

        public ServoReading Read(CancellationToken cancellationToken)
        {
            (ServoReading stale, _last) = (_last, laser.Read(cancellationToken));
            return flaw == "reads stale" ? stale : _last;
        }

        public void Release(CancellationToken cancellationToken)
        {
            if (flaw != "never releases")
            {
                laser.Release(cancellationToken);
            }
        }

        public void Dispose()
        {
            if (flaw == "zeroes on dispose")
            {
                outputs.Record(laser.Clock.NowSeconds, 0);
            }
            else if (flaw == "releases on dispose")
            {
                laser.Release(CancellationToken.None);
            }
        }
    }
}
