using System.Net.Sockets;
using System.Text;
using LockPlugin.DigiLock.Rci;
using LockPlugin.Simulation;
using LockPlugin.Simulation.Emulators;

namespace LockPlugin.Drivers.Tests;

/// <summary>The emulator's bytes, as a client that is not ours sees them.</summary>
public class EmulatorTests
{
    private const string Greeting = "\r\n\r\nWelcome to DigiLock110 remote interface!\r\n> ";

    [TestCase("scan:enable?\r\n", "scan:enable?\r\nscan:enable=false\r\n> ")]
    [TestCase("scan:enable=true\n", "scan:enable=true\r\n> ")]
    [TestCase("echo=false\nPID2: Input ?\n\n", "echo=false\r\n> PID2: Input=Main in\r\n> > ")]
    [TestCase("scan:frequency.range?\n", "scan:frequency.range?\r\nscan:frequency.range=0.1 ... 10000\r\n> ")]
    public void Conversation_SentBeforeTheBanner_IsEchoedAnsweredAndEndedByExit(string sent, string expected)
    {
        using var bench = new DigiLockBench();
        Assert.That(Converse(bench, sent + "exit\r\n"), Is.EqualTo(Greeting + expected));
    }

    [TestCase("scan:speed?", "bad command-scan:speed?")]
    [TestCase("scan:enable", "bad command-scan:enable")]
    [TestCase("scan:enable=maybe", "bad parameter-scan:enable")]
    [TestCase("offset:value=NaN", "bad parameter-offset:value")]
    [TestCase("scan:frequency=0", "value out of range-scan:frequency")]
    [TestCase("scope:ch1:mean=1", "read only command-scope:ch1:mean")]
    public void BadCommand_GetsItsErrorLine(string command, string error)
    {
        using var bench = new DigiLockBench();
        Assert.That(bench.Emulator.Execute(command), Is.EqualTo("%% Error: " + error));
    }

    [Test]
    public void Quirks_OfNumbers_ChangeWhatIsWrittenAndWhatIsUnderstood()
    {
        using var bench = new DigiLockBench([Quirk.SiSuffixes, Quirk.DecimalCommas]);
        bench.Set("pid2:setpoint=0,0125", "pid1:setpoint=1.9");
        Assert.That(new[] { bench.Query("pid2:setpoint"), bench.Query("pid1:setpoint") }, Is.EqualTo(["12,5m", "1"]));
    }

    [Test]
    public void Graph_AtHalfAScanPeriod_IsOneRisingRampEvenAfterHours()
    {
        using var bench = new DigiLockBench();
        bench.Set("scan:frequency=2.5", "scope:timescale=200 ms", "scan:amplitude=2", "scan:enable=true");
        bench.Clock.Advance(36_000.123);
        double[][] rows = [.. bench.Query("scope:graph").Split("\r\n")
            .Select(row => Array.ConvertAll(row.Split('\t'), RciNumber.Parse))];
        Assert.That(
            rows.Select(row => row[0]), Is.EqualTo(Enumerable.Range(0, 1000).Select(row => row * 2e-4)).Within(1e-9));
        Assert.That(
            rows.Select(row => row[3]),
            Is.EqualTo(Enumerable.Range(0, 1000).Select(row => 2.2 + (row * 2e-3))).Within(1e-3));
        Assert.That(rows.Max(row => row[1]), Is.GreaterThan(1));
    }

    [Test]
    public void Graph_OfADisplayOutOfView_IsNotUpdated()
    {
        using var bench = new DigiLockBench();
        bench.Set("display:view=Autolock");
        string graph = bench.Query("scope:graph");
        bench.Clock.Advance(1);
        Assert.That(bench.Query("scope:graph"), Is.EqualTo(graph));
        Assert.That(bench.Query("autolock:display:graph").Split("\r\n"), Has.Length.EqualTo(1000));
    }

    [Test]
    public void Offset_BelongsToTheSelectedOutput()
    {
        using var bench = new DigiLockBench();
        bench.Set("offset:output=Aux out", "offset:value=1", "offset:output=SC110 out");
        Assert.That((bench.Query("offset:value"), bench.Outputs.Changes), Is.EqualTo(("3.2", 0L)));
    }

    [Test]
    public void Controls_WorkedAtRandom_NeverBreakIt()
    {
        using var bench = new DigiLockBench();
        string[] names = bench.Query("commandlist").Split("\r\n");
        string[] values = ["true", "true", "false", "0", "1", "-50", "50", "1e4", "square", "Aux out", "1 ms", "?", ""];
        var random = new Random(1);
        for (int command = 0; command < 1500; command++)
        {
            bench.Emulator.Execute($"{names[random.Next(names.Length)]}={values[random.Next(values.Length)]}");
        }

        Assert.That(bench.Query("scope:graph").Split('\t', '\n').Select(RciNumber.Parse).Count(), Is.EqualTo(4000));
    }

    [Test]
    public void Port_AlreadyTaken_IsADeviceFault()
    {
        using var bench = new DigiLockBench();
        Assert.That(
            () => new DigiLockEmulator(new(), new(), [], new VirtualClock(), bench.Emulator.Port),
            Throws.TypeOf<DeviceException>().With.Message.Contains("another port"));
    }

    private static string Converse(DigiLockBench bench, string sent)
    {
        using var client = new TcpClient("127.0.0.1", bench.Emulator.Port) { ReceiveTimeout = 60_000 };
        client.GetStream().Write(Encoding.ASCII.GetBytes(sent));
        using var reader = new StreamReader(client.GetStream());
        return reader.ReadToEnd();
    }
}
