using LockPlugin.Daqmx;
using LockPlugin.Devices;
using static LockPlugin.Drivers.Tests.Benches;

namespace LockPlugin.Drivers.Tests;

/// <summary>The driver, through its real P/Invoke layer, against the native test library.</summary>
public class DaqmxDeviceTests
{
    [SetUp]
    public void RequireLibrary() => TestLibrary.Daqmx.Require();

    [TestCase("hardware")]
    [TestCase("stepped")]
    public void Scan_GivesEachSampleAtItsOwnVoltage(string timing)
    {
        // The monitor input is wired to the output, so that it shows any lag.
        var bench = new DaqmxBench();
        ScanData scan =
            bench.Open(("timing", timing), ("samples", 101), ("monitor_channel", "Dev1/ai3")).Scan(2, 1, None);
        Assert.That(
            scan.MonitorVolts, Is.EqualTo(Enumerable.Range(0, 101).Select(i => 1.5 + (i * 0.01))).Within(0.003));
    }

    [Test]
    public void Scan_WhenTheCardRoundsItsRateUp_StillKeepsToTheSlewLimit()
    {
        // 4999 steps over 1 V at 30 V/s is 149,970 Hz, which the card would make 166,667 Hz.
        var bench = new DaqmxBench(laser: new() { MaxSlewVoltsPerSecond = 30 });
        var rampSeconds = new List<double>();
        bench.OnPiezo = volts => rampSeconds.Add(bench.Clock.NowSeconds);
        bench.Open(("samples", 5000), ("ramp_seconds", 0.001)).Scan(3.7, 1, None);
        Assert.That(1 / (rampSeconds[2001] - rampSeconds[2000]), Is.InRange(130_000, 149_970));
    }

    [TestCase("hardware")]
    [TestCase("stepped")]
    public void Scan_WhicheverCallFails_ReleasesItsTasksAndKeepsToTheLimits(string timing)
    {
        var bench = new DaqmxBench();
        DaqmxScanner device = bench.Open([.. DaqmxBench.LockBox, ("timing", timing), ("samples", 100)]);
        device.Scan(3, 1.5, None);
        int before = TestCard.Calls;
        device.Scan(3, 1.5, None);
        int calls = TestCard.Calls - before, faults = 0;
        for (int call = 0; call < calls; call++)
        {
            // Odd faults last, as when the card is unplugged; even ones pass.
            TestCard.Fail(-201003, after: call, calls: call % 2 == 1 ? 1_000_000 : 1);
            try
            {
                device.Scan(3, 1.5, None);
            }
            catch (DeviceException)
            {
                faults++;
            }

            TestCard.Recover();
            Assert.That(TestCard.OpenTasks, Is.Zero, $"call {call}");
            device.Park(3, None);
        }

        Assert.That(faults, Is.GreaterThan(calls * 0.9));
        Assert.That(bench.Outputs.Breach, Is.Null);
    }

    [TestCase(true)]
    [TestCase(false)]
    public void Ramp_AbortedPartWay_IsParkedAtItsCentre(bool cancelled)
    {
        var bench = new DaqmxBench();
        using var cancellation = new CancellationTokenSource();
        bench.OnPiezo = volts =>
        {
            if (volts > 5.5)
            {
                bench.OnPiezo = null;
                (cancelled ? cancellation.Cancel : (Action)(() => TestCard.Fail(-200279, calls: 1)))();
            }
        };
        Assert.Throws(
            cancelled ? typeof(OperationCanceledException) : typeof(DeviceException),
            () => bench.Open(("ramp_seconds", 1)).Scan(4, 4, cancellation.Token));
        Assert.That(
            (bench.Outputs.Volts, bench.Outputs.Breach, TestCard.OpenTasks), Is.EqualTo((4.0, (string)null, 0)));
    }

    [Test]
    public void Park_FromPowerUpOutsideTheRange_ComesInWithinTheSlewLimit()
    {
        var bench = new DaqmxBench(apparatus: new() { StartVolts = 0 }, laser: new() { MinVolts = 2 });
        bench.Open().Park(3, None);
        Assert.That((bench.Outputs.Volts, bench.Outputs.Breach), Is.EqualTo((3.0, (string)null)));
    }

    [Test]
    public void Park_AfterSomeoneElseMovedTheOutput_DoesNotJump()
    {
        var bench = new DaqmxBench();
        DaqmxScanner device = bench.Open();
        device.Park(1, None);
        bench.Open().Park(6, None);
        device.Park(1.1, None);
        Assert.That(bench.Outputs.Breach, Is.Null);
    }

    [Test]
    public void Park_WithNoWayToMeasureTheOutput_RefusesToMove()
    {
        var bench = new DaqmxBench(basicCard: true);
        Assert.That(() => bench.Open().Park(1, None), Fault("readback_channel"));
        Assert.That(bench.Outputs.Changes, Is.Zero);
    }

    [Test]
    public void Park_WithTheReadBackUnplugged_Faults()
    {
        var bench = new DaqmxBench { FloatingReadbackVolts = StartVolts };
        Assert.That(() => bench.Open().Park(1, None), Fault("wired to the output"));
    }

    [TestCase(-50103, "Another task holds the card")]
    [TestCase(-201003, "unplugged")]
    [TestCase(-89136, "timing = \"stepped\"")]
    [TestCase(-12345, "error -12345")]
    public void ErrorCode_BecomesAdviceAndKeepsNisOwnText(int code, string advice)
    {
        DaqmxScanner device = new DaqmxBench().Open();
        TestCard.Fail(code, after: 3);
        Assert.That(
            () => device.Park(1, None), Fault(advice).And.Message.Contains("NI says: Injected fault. Status Code"));
    }

    [Test]
    public void Library_ThatIsAnother_IsNamed() => Assert.That(
        () => new DaqmxBench().Open(("library", TestLibrary.WlmData.Path)).Park(1, None), Fault("no function DAQmx"));

    [Test]
    public void RecordError_GivesTheCoercedRate()
    {
        ErrorRecording recording = new DaqmxBench().Open().RecordError(30e3, 4000, None);
        Assert.That((recording.SampleRateHz, recording.ErrorVolts.Length), Is.EqualTo((1e6 / 33, 4000)));
    }

    [Test]
    public void Diagnose_OfAWrongSetUp_NamesEachFault()
    {
        var bench = new DaqmxBench(basicCard: true, laser: new() { MaxVolts = 12 });
        IReadOnlyList<Finding> findings = bench.Open(("error_channel", "Dev1/ai9")).Diagnose(None);
        Assert.That(
            findings.Where(each => !each.Passed).Select(each => each.Subject),
            Is.EqualTo(["error_channel", "range", "readback_channel"]));
        Assert.That(
            bench.Open(("output_channel", "Dev2/ao0")).Diagnose(None).Single().Detail, Does.Contain("It has: Dev1"));
    }

    [TestCase("output_channel", "Dev1/ao0:1")]
    [TestCase("output_channel", "Dev1/ao0, Dev1/ao1")]
    [TestCase("output_channel", "Dev1/ao0\n")]
    [TestCase("error_channel", "Dev1/ao0")]
    [TestCase("engage_line", "Dev1/port0")]
    [TestCase("setpoint_channel", "dev1/AO0")]
    [TestCase("correction_channel", "Dev1/ai0")]
    public void Channel_ThatIsNotOneFreeChannelOfItsKind_IsRefused(string key, string name) => Assert.That(
        Assert.Throws<SettingsException>(() => new DaqmxBench().Open([.. DaqmxBench.LockBox, (key, name)])).Key,
        Is.EqualTo(key));
}
