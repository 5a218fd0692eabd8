using LockPlugin.Simulation;
using LockPlugin.Testing;

namespace LockPlugin.Tests;

/// <summary>The samples in docs/hosts/dotnet.md and docs/rig-file.md that no example holds.</summary>
public class ManualTests
{
    [Test]
    public void StarterRig_AsItIs_Locks()
    {
        using var folder = new TempFolder();
        using Rig rig = Rig.Open(
            Repository.PathOf("examples/rigs/starter.toml"), new RigOptions { StateFolder = folder.Root });

        Assert.That(rig["cooling"].EnsureLocked().Locked);
    }

    [Test]
    public void PreShotCall_BeamBlocked_StopsTheShot()
    {
        using Rig rig = Rig.Parse("version = 1\nlasers.cooling = { max_scans = 4, device.driver = 'simulator' }");
        var laser = (SimulatedLaser)rig.DevicesOf("cooling").Scanner;
        laser.Faults.SetBeamBlocked(true);

        Assert.That(BeforeShot, Throws.InvalidOperationException.With.Message.StartWith("cooling: "));

        void BeforeShot()
        {
            foreach (LockResult result in rig.EnsureAllLocked())
            {
                if (!result.Locked)
                {
                    throw new InvalidOperationException(result.Laser + ": " + result.Message);
                }
            }
        }
    }

    [Test]
    public void Events_PostedToAContext_RunOnItsThread()
    {
        using Rig rig = Rig.Simulate();
        ILockStep laser = rig["cooling"];
        var loop = new MessageLoop();
        var shown = new List<(int Thread, LockState State)>();
        SynchronizationContext previous = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(loop);

        SynchronizationContext ui = SynchronizationContext.Current;
        laser.Progress += (sender, progress) => ui.Post(_ => Show(progress), null);

        SynchronizationContext.SetSynchronizationContext(previous);
        laser.EnsureLocked();
        loop.Drain();

        Assert.That(shown.Select(each => each.Thread), Is.All.EqualTo(Environment.CurrentManagedThreadId));
        Assert.That(shown.Select(each => each.State), Does.Contain(LockState.Searching).And.Contain(LockState.Locked));

        void Show(LockProgress progress) => shown.Add((Environment.CurrentManagedThreadId, progress.State));
    }

    private sealed class MessageLoop : SynchronizationContext
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<Action> _posted = new();

        public override void Post(SendOrPostCallback d, object? state) => _posted.Enqueue(() => d(state));

        public void Drain()
        {
            while (_posted.TryDequeue(out Action? action))
            {
                action();
            }
        }
    }
}
