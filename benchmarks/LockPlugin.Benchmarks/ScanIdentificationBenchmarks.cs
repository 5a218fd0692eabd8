using BenchmarkDotNet.Attributes;
using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Benchmarks;

/// <summary>Method default on a 2000-sample scan with a rough scale. Target: 5 ms.</summary>
public class ScanIdentificationBenchmarks
{
    private const int Count = 20;
    private const double SpanMHz = 550;

    private readonly IdentifyRequest[] _requests = [.. Enumerable.Range(1, Count).Select(seed =>
    {
        double[] samples = Scans.OfTarget(seed, SpanMHz, new());
        return new IdentifyRequest(samples, SignalKind.Mts, LineTable.Standard.Band("Rb D2"))
        {
            MhzPerSample = SpanMHz / samples.Length,
            SinglePass = true,
        };
    })];

    [Benchmark(OperationsPerInvoke = Count)]
    public void IdentifyScan()
    {
        if (_requests.Any(request => ModelIdentifier.Identify(request).Status != IdentifyStatus.Identified))
        {
            throw new InvalidOperationException("A scan was not identified, so its time would mislead.");
        }
    }
}
