using LockPlugin.Devices;
using LockPlugin.Signals;

namespace LockPlugin.Search;

/// <summary>A scan to take.</summary>
internal readonly record struct ScanPlan(double CenterVolts, double SpanVolts)
{
    public double LowVolts => CenterVolts - (SpanVolts / 2);

    public double HighVolts => CenterVolts + (SpanVolts / 2);

    /// <summary>The nearest scan whose edges are inside the limits, however a device rounds them.</summary>
    public ScanPlan Within(ActuatorLimits limits)
    {
        double rangeVolts = limits.MaxVolts - limits.MinVolts;
        double slackVolts = 1e-9 * rangeVolts;
        double spanVolts = Math.Min(SpanVolts, rangeVolts - (4 * slackVolts));
        double insetVolts = (spanVolts / 2) + slackVolts;
        return new(Numbers.Clamp(CenterVolts, limits.MinVolts + insetVolts, limits.MaxVolts - insetVolts), spanVolts);
    }
}
