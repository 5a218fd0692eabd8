using BenchmarkDotNet.Attributes;
using LockPlugin.Atoms;
using LockPlugin.Locking;
using LockPlugin.Search;
using LockPlugin.Simulation;

namespace LockPlugin.Benchmarks;

/// <summary>Choosing the next scan, after a first that showed nothing. Target: 1 ms.</summary>
public class NextScanBenchmarks
{
    private SearchFactory? _searches;
    private ILineSearch? _search;
    private double[] _emptyVolts = [];

    [ParamsAllValues]
    public LockMethod SearchMethod { get; set; }

    [GlobalSetup]
    public void TakeFirstScan()
    {
        var settings = new LaserSettings { Method = SearchMethod };
        using var laser = new SimulatedLaser(settings, new() { Placement = LinePlacement.AboveRange });
        _emptyVolts = laser.Scan(settings.MaxVolts / 2, settings.ScanSpanVolts, CancellationToken.None).ErrorVolts;
        _searches = Searches.For(settings, LineTable.Standard);
        _search = AfterFirstScan();
    }

    [Benchmark]
    public double Choose() => _search!.Next()!.Value.CenterVolts;

    /// <summary>
    /// All the work up to that choice too: the prior, the first choice, identification and the update.
    /// </summary>
    [Benchmark]
    public double StartObserveAndChoose() => AfterFirstScan().Next()!.Value.CenterVolts;

    private ILineSearch AfterFirstScan()
    {
        ILineSearch search = _searches!(null);
        ScanPlan plan = search.Next()!.Value;
        search.Observe(new(plan.CenterVolts, plan.SpanVolts, _emptyVolts, null));
        return search;
    }
}
