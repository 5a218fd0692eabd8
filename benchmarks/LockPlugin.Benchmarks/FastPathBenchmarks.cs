using BenchmarkDotNet.Attributes;
using LockPlugin.Locking;
using LockPlugin.Simulation;

namespace LockPlugin.Benchmarks;

/// <summary>
/// Proving a lock that holds. Target: 50 µs of our own time. The times include the simulator's, so they are upper
/// bounds; its share is that of one reading, times the readings of a proof.
/// </summary>
public class FastPathBenchmarks
{
    private readonly Stack<Action> _cleanUp = [];
    private SimulatedLaser? _laser;
    private LockStep? _step;
    private ILockStep? _journalled;

    [GlobalSetup]
    public void Lock()
    {
        var settings = new LaserSettings();
        _laser = new(settings);
        _step = new(settings, new(_laser, _laser));
        _cleanUp.Push(_step.Dispose);
        _step.EnsureLocked();

        DirectoryInfo folder = Directory.CreateTempSubdirectory("lockplugin-");
        _cleanUp.Push(() => folder.Delete(recursive: true));
        var rig = Rig.Parse(
            "version = 1\n[lasers.cooling.device]\ndriver = 'simulator'", new() { StateFolder = folder.FullName });
        _cleanUp.Push(rig.Dispose);
        _journalled = rig["cooling"];
        _journalled.EnsureLocked();
    }

    [GlobalCleanup]
    public void CleanUp()
    {
        while (_cleanUp.TryPop(out Action? step))
        {
            step();
        }
    }

    [Benchmark]
    public LockResult EnsureLocked() => Locked(_step!.EnsureLocked());

    [Benchmark]
    public LockResult EnsureLockedWithJournal() => Locked(_journalled!.EnsureLocked());

    [Benchmark]
    public double OneSimulatedReading() => _laser!.Read(CancellationToken.None).ErrorVolts;

    private static LockResult Locked(LockResult result) =>
        result.Locked ? result : throw new InvalidOperationException(result.Message);
}
