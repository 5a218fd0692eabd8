using BenchmarkDotNet.Attributes;
using LockPlugin.Atoms;
using LockPlugin.Identification;
using LockPlugin.Simulation;
using LockPlugin.Traces;
using static System.FormattableString;

namespace LockPlugin.Benchmarks;

/// <summary>
/// Reading a file of the whole Rb D2 absorption spectrum, and naming its lines with no scale given. Targets: 300 ms
/// for 2,500 rows, 2 s for 120,000, and at most twelve times the time and memory for ten times the rows.
/// </summary>
public class BlindIdentificationBenchmarks
{
    private string _path = "";

    [Params(2_500, 12_000, 25_000, 120_000)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void WriteFile()
    {
        const double RangeVolts = 18;
        using var laser = new SimulatedLaser(
            new() { Signal = SignalKind.Sas, MaxVolts = RangeVolts },
            new() { TargetVolts = 2.5, StartVolts = 0, TuningSign = 1, Samples = Rows });
        double[] volts = laser.Scan(RangeVolts / 2, RangeVolts, CancellationToken.None).ErrorVolts;
        _path = Path.GetTempFileName();
        File.WriteAllLines(
            _path, ["Time (s),CH1 (V)", .. volts.Select((sample, i) => Invariant($"{i * 1e-5:F5},{sample:F4}"))]);
    }

    [GlobalCleanup]
    public void DeleteFile() => File.Delete(_path);

    [Benchmark]
    public IdentifyResult ReadAndIdentify()
    {
        double[] samples = TraceFile.Read(_path).Column(null).Values;
        IdentifyResult result =
            ModelIdentifier.Identify(new(samples, SignalKind.Sas, LineTable.Standard.Band("Rb D2")));
        return result.Status == IdentifyStatus.Identified
            ? result
            : throw new InvalidOperationException("The trace was not identified, so its time would mislead.");
    }
}
