using System.Net;
using System.Net.Sockets;
using LockPlugin.Devices;
using LockPlugin.DigiLock;
using LockPlugin.DigiLock.Rci;
using LockPlugin.Simulation;
using LockPlugin.Simulation.Emulators;
using static LockPlugin.Drivers.Tests.Benches;

namespace LockPlugin.Drivers.Tests;

/// <summary>What the driver makes of a difficult network, and of software that refuses it.</summary>
public class DigiLockLinkTests
{
    [Test]
    public void LateReply_IsNeverTakenForTheNextOne()
    {
        using var bench = new DigiLockBench();
        DriverContext context =
            Context(bench.Laser, bench.Clock, ("port", bench.Emulator.Port), ("timeout_seconds", 0.5));
        using var rci = new RciClient(new DigiLockSettings(context.Settings, servoOnly: false), context);
        bench.MishapFor = _ =>
        {
            // The reply that is held back has a value that no later one has.
            bool first = bench.Commands.Count == 1;
            bench.Emulator.Execute(first ? "pid2:gain=1" : "pid2:gain=2");
            return first ? Mishap.Late : Mishap.None;
        };
        Assert.That(new[] { rci.GetNumber("pid2:gain"), rci.GetNumber("pid2:gain") }, Has.All.EqualTo(2));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void BusyPort_FaultsWithAdvice_AndWorksOnceFree(bool refuses)
    {
        using var bench = new DigiLockBench(refuses ? [Quirk.RefuseSecondClient] : []);
        DigiLockDevice first = bench.Open();
        first.Release(None);
        Assert.That(
            () => bench.Open(("timeout_seconds", 0.05)).Release(None),
            Fault("one client at a time"));
        first.Dispose();
        Assert.That(bench.Open(("host", "localhost")).Read(None).LoopOpen);
    }

    [Test]
    public void NothingListening_IsOneFailedFinding()
    {
        // Bound but not listening, so that nothing else can take the port.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        int port = ((IPEndPoint)socket.LocalEndPoint).Port;
        using var device =
            new DigiLockDevice(Context(new(), new VirtualClock(), ("port", port), ("timeout_seconds", 0.3)));
        Finding finding = device.Diagnose(None).Single();
        Assert.That(finding.Passed, Is.False);
        Assert.That(finding.Detail, Does.Contain($"127.0.0.1:{port}").And.Contain("software is running"));
    }

    [Test]
    public void ErrorLine_BecomesAMessageWithWhatIsAllowed()
    {
        using var bench = new DigiLockBench();
        Assert.That(
            () => bench.Open(("piezo_output", "Piezo")).Park(3, None),
            Fault("bad parameter").And.Message.Contains("SC110 out, Main out"));
    }

    [Test]
    public void ValueClippedInSilence_IsCaughtByTheReadBack()
    {
        using var bench = new DigiLockBench([Quirk.SilentClipping]);
        Assert.That(
            () => bench.Open(("timeout_seconds", 2)).SetSetpoint(12, None),
            Fault("reads back \"10\""));
    }
}
