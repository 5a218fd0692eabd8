using LockPlugin.Search;

namespace LockPlugin.Locking;

/// <summary>Takes one call's scans, within its budget, and puts them on record.</summary>
internal sealed class ScanTaker(GuardedLaser laser, Call call)
{
    private double? _lastCenterVolts;

    public bool HasScansLeft => call.Scans < laser.Settings.MaxScans;

    /// <summary>The nearest scan to the plan that the limits allow.</summary>
    public ScanPlan Fit(ScanPlan plan) => plan.Within(laser.Limits);

    public ScanRecord Take(ScanPlan plan, bool waitOutRinging)
    {
        plan = Fit(plan);
        bool smallStep = Math.Abs(plan.CenterVolts - _lastCenterVolts ?? double.MaxValue) < plan.SpanVolts / 4;
        if (waitOutRinging && !smallStep)
        {
            laser.Settle(plan.LowVolts, call);
        }

        _lastCenterVolts = plan.CenterVolts;
        return laser.Scan(plan, call);
    }

    public ScanRecord Note(ScanRecord scan, IReadOnlyList<NamedLine> lines, LockState state, string remark)
    {
        scan = scan with { Lines = lines };
        call.Traces.Add(scan);
        call.Report(
            state, FormattableString.Invariant($"Scan {call.Scans} at {scan.CenterVolts:F3} V: {remark}."), scan);
        return scan;
    }
}
