using BenchmarkDotNet.Attributes;
using LockPlugin.Paper;

namespace LockPlugin.Benchmarks;

/// <summary>The paper's identifier per frame, beside the same pipeline in Python. Target: 5 times as fast.</summary>
public class PaperIdentifierBenchmarks
{
    private const int Frames = 200;
    private const int Samples = 1600;
    private const double MhzPerSample = PaperIdentifier.WindowMHz / Samples;

    private double[][] _frames = [];
    private PythonBaseline? _python;

    /// <summary>The noisy frames also exercise the fallback to other scales.</summary>
    [Params(0, 11.54)]
    public double MisalignmentDegrees { get; set; }

    /// <summary>Also makes sure that both sides give the same answers, or the race would mean nothing.</summary>
    [GlobalSetup]
    public void Start()
    {
        _frames = [.. Enumerable.Range(1, Frames).Select(seed => Scans.OfTarget(
            seed, PaperIdentifier.WindowMHz, new() { Samples = Samples, MisalignmentDegrees = MisalignmentDegrees }))];
        _python = new(_frames, MhzPerSample);
        int differing = _frames.Zip(_python.LockPoints)
            .Count(pair => Math.Abs((LockPoint(pair.First) ?? -1) - (pair.Second ?? -1)) > 1e-6);
        if (differing > 0)
        {
            throw new InvalidOperationException(
                $"The baseline gives another answer on {differing} of {Frames} frames.");
        }
    }

    [GlobalCleanup]
    public void Stop() => _python?.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Frames)]
    public string PyWaveletsAndSciPy() => _python!.IdentifyAll();

    [Benchmark(OperationsPerInvoke = Frames)]
    public int Ours() => _frames.Count(frame => LockPoint(frame) is not null);

    private static double? LockPoint(double[] frame) =>
        PaperIdentifier.Identify(frame, FrequencyAxis.Rough(MhzPerSample), SplineFilters.Quadratic)
            .Lines?.Strong.Sample;
}
