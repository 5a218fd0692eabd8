using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

public class HardwareTurnsTests
{
    [Test]
    public async Task EnsureLocked_LasersOnOneCard_NeverScanAtOnce()
    {
        int scanning = 0;
        int overlaps = 0;

        LockResult[] results = await LockAll(["card", "CARD", "card"], scan =>
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref scanning) - 1);
            Thread.Yield();
            ScanData data = scan();
            Interlocked.Decrement(ref scanning);
            return data;
        });

        Assert.That((results.All(result => result.Locked), overlaps), Is.EqualTo((true, 0)));
    }

    [Test]
    public async Task EnsureLocked_LasersOnTheirOwnCards_ScanAtOnce()
    {
        using var bothScanning = new CountdownEvent(2);

        // Neither first scan returns until the other has begun.
        LockResult[] results = await LockAll(["card 1", "card 2"], scan =>
        {
            _ = bothScanning.IsSet || bothScanning.Signal();
            bothScanning.Wait();
            return scan();
        });

        Assert.That(results.Select(result => result.Locked), Is.All.True);
    }

    private static Task<LockResult[]> LockAll(string[] resources, Func<Func<ScanData>, ScanData> around)
    {
        var turns = new HardwareTurns();
        return Task.WhenAll(resources.Select(async (resource, seed) =>
        {
            var settings = new LaserSettings { Seed = seed };
            using var laser = new SimulatedLaser(settings);
            using var card = new Card(resource, laser, around);
            using var step = new LockStep(settings, new LaserDevices(card, laser), laser.Clock, null, null, turns);
            return await step.EnsureLockedAsync();
        }));
    }

    private sealed record Card(string Resource, SimulatedLaser Laser, Func<Func<ScanData>, ScanData> Around)
        : IDevice, IScanner
    {
        public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken) =>
            Around(() => Laser.Scan(centerVolts, spanVolts, cancellationToken));

        public void Dispose()
        {
        }
    }
}
