using System.Diagnostics.Metrics;

namespace LockPlugin.Telemetry;

/// <summary>The instruments of the meter <c>LockPlugin</c>.</summary>
internal static class LockMetrics
{
    private static readonly Meter Meter = new("LockPlugin");

    private static readonly Counter<long> Calls =
        Meter.CreateCounter<long>("lockplugin.calls", "{call}", "Finished calls.");

    private static readonly Counter<long> Scans =
        Meter.CreateCounter<long>("lockplugin.scans", "{scan}", "Scans taken.");

    private static readonly Histogram<double> Duration = Meter.CreateHistogram(
        "lockplugin.call.duration",
        "s",
        "How long calls took.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100] });

    public static void Record(string call, string outcome, LockResult result)
    {
        KeyValuePair<string, object?> laserTag = new("laser", result.Laser);
        KeyValuePair<string, object?> callTag = new("call", call);
        KeyValuePair<string, object?> outcomeTag = new("outcome", outcome);
        Calls.Add(1, laserTag, callTag, outcomeTag);
        Scans.Add(result.Scans, laserTag, callTag, outcomeTag);
        Duration.Record(result.Seconds, laserTag, callTag, outcomeTag);
    }
}
