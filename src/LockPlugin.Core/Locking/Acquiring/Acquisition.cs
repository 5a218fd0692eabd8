using LockPlugin.Search;
using static System.FormattableString;

namespace LockPlugin.Locking;

/// <summary>One call's way from an open loop to a proved lock: search, zoom, engage, prove, and try again.</summary>
internal sealed class Acquisition(GuardedLaser laser, LockProof proof, SearchFactory searches, Call call)
{
    private const int MostAttempts = 5;

    // Further than a laser drifts between two calls.
    private const double ModeHopMHz = 300;

    // Hysteresis and detector lag shift a line in proportion to the scan's width, so the last scan is narrow.
    private const double ZoomWidths = 16;
    private const double MostZoomShareOfSearch = 0.4;

    // A loop needs a moment to pull in, and a DigiLock starts late.
    private static readonly double[] PullInWaitsSeconds = [0.05, 0.15, 0.4];

    private readonly LaserSettings settings = laser.Settings;
    private double? lastCenterVolts;
    private (double SlopeRatio, double Volts)? doubted;

    public Verdict Run(LockMemory? memory)
    {
        TargetFix? lastSeen = memory is null ? null : new(memory.ActuatorVolts, memory.MhzPerVolt, memory.WidthVolts);
        string trouble = "No scans were left to centre it (max_scans).";
        int attempts = 0;
        while (attempts < MostAttempts && call.Scans < settings.MaxScans)
        {
            ILineSearch search = searches(lastSeen);
            if (Find(search) is not { } fix)
            {
                SearchFailure failure = search.Explain();
                string cut = call.Scans >= settings.MaxScans ? " The search stopped at max_scans." : "";
                return new Verdict(failure.Outcome, failure.Reason + cut);
            }

            NoteJump(lastSeen, fix);
            lastSeen = fix;
            if (call.Scans >= settings.MaxScans)
            {
                break;
            }

            attempts++;
            Verdict verdict = LockOn(fix, call.Traces[call.Traces.Count - 1]);
            if (verdict.Locked)
            {
                return verdict;
            }

            trouble = verdict.Reason;
            call.Warn($"An attempt to lock failed. {trouble}");
            laser.Release(call);
        }

        return new Verdict(
            LockOutcome.LockFailed, Invariant($"{settings.Target} was found, but {attempts} attempts to lock failed. {trouble}"));
    }

    private TargetFix? Find(ILineSearch search)
    {
        while (call.Scans < settings.MaxScans)
        {
            if (laser.ReadFrequencyMHz(call) is { } frequencyMHz)
            {
                search.Hint(laser.Read(call).ActuatorVolts, frequencyMHz);
            }

            if (search.Next() is not { } plan)
            {
                break;
            }

            ScanRecord scan = Take(plan, search.WaitsOutRinging);
            Sighting sighting = search.Observe(scan);
            Note(scan with { Lines = sighting.Lines }, LockState.Searching, sighting.Target is null ? "" : ": target found");
            if (sighting.ModeHop)
            {
                call.ModeHop = true;
                call.Warn("The spectrum jumped between scans, as in a mode hop; earlier scans were set aside.");
            }

            if (sighting.Target is { } fix)
            {
                call.SearchScans ??= call.Scans;
                return fix;
            }
        }

        return null;
    }

    private Verdict LockOn(TargetFix fix, ScanRecord overview)
    {
        LineShape? wide = LineShape.Measure(overview, fix.Volts, fix.WidthVolts);
        if (wide is null || Zoom(overview, wide) is not { } line)
        {
            return new Verdict(LockOutcome.LockFailed, "The line was not where the scan before had shown it.");
        }

        var neighbours = Neighbours.Of(overview, wide);
        var expected = new LockMemory(
            settings.Target, line.Volts, line.Volts, line.SetpointVolts, fix.MhzPerVolt, line.SlopeVoltsPerVolt,
            line.HeightVolts, line.WidthVolts, neighbours.MinSlopeRatio, neighbours.MaxSlopeRatio, neighbours.HasTwin,
            null, neighbours.MonitorToleranceVolts, Engaged: true, ErrorNoiseVolts: line.NoiseVolts);

        call.Report(LockState.Engaging, Invariant($"Closing the loop at {line.Volts:F4} V."));
        laser.Engage(line.Volts, line.SetpointVolts, Math.Sign(line.SlopeVoltsPerVolt), call);
        laser.Wait(4 * settings.ServoSettleSeconds, call);
        call.Report(LockState.Proving, "Proving the lock.");
        Verdict verdict = Prove();
        for (int retry = 0; verdict.MayPass && retry < PullInWaitsSeconds.Length; retry++)
        {
            laser.Wait(PullInWaitsSeconds[retry], call);
            verdict = Prove();
        }

        return verdict.Memory is { } made && IsDoubtful(made, line)
            ? new Verdict(LockOutcome.LockFailed, "The loop's slope was nearer to a neighbouring line's.")
            : verdict;

        Verdict Prove() => call.Verdict = proof.OfNewLock(expected, neighbours.ReachVolts, neighbours.NewLockBand, call);
    }

    /// <summary>
    /// A probe and a scan measure somewhat different slopes on the same line, but a slope nearer to a neighbour's could
    /// also mean that the spectrum moved while the loop closed. It is believed once it repeats at the same place.
    /// </summary>
    private bool IsDoubtful(LockMemory made, LineShape line)
    {
        double ratio = made.SlopeVoltsPerVolt / line.SlopeVoltsPerVolt;
        bool repeats = doubted is { } before && Math.Abs(Math.Log(ratio / before.SlopeRatio)) < 0.15
            && Math.Abs(before.Volts - made.ActuatorVolts) < 1.5 * made.WidthVolts;
        doubted = (ratio, made.ActuatorVolts);
        return !repeats && (ratio < made.MinSlopeRatio || ratio > made.MaxSlopeRatio);
    }

    /// <summary>Takes narrow scans until one has the line well inside it.</summary>
    private LineShape? Zoom(ScanRecord overview, LineShape wide)
    {
        double spanVolts = Math.Min(ZoomWidths * wide.WidthVolts, Math.Max(
            MostZoomShareOfSearch * overview.SpanVolts, ZoomWidths / 2 * wide.WidthVolts));
        double centerVolts = wide.Volts;
        for (int zooms = 0; zooms < 3 && call.Scans < settings.MaxScans; zooms++)
        {
            ScanPlan plan = new ScanPlan(centerVolts, Math.Min(spanVolts, overview.SpanVolts)).Within(laser.Limits);
            ScanRecord scan = Take(plan, waitOutRinging: true);
            LineShape? line = ScanAlignment.Follow(overview, wide, scan) is { } volts
                ? LineShape.Measure(scan, volts, wide.WidthVolts)
                : null;
            bool same = line is not null && line.SlopeVoltsPerVolt * wide.SlopeVoltsPerVolt > 0;
            Note(scan with { Lines = same ? [new(settings.Target, line!.Volts)] : [] }, LockState.Engaging, ": zoom");
            if (!same)
            {
                return null;
            }

            centerVolts = line!.Volts;
            if (Math.Abs(new ScanPlan(centerVolts, plan.SpanVolts).Within(laser.Limits).CenterVolts - plan.CenterVolts) < spanVolts / 5)
            {
                return line;
            }
        }

        return null;
    }

    private ScanRecord Take(ScanPlan plan, bool waitOutRinging)
    {
        plan = plan.Within(laser.Limits);
        if (waitOutRinging && !(Math.Abs(plan.CenterVolts - lastCenterVolts ?? double.MaxValue) < plan.SpanVolts / 4))
        {
            laser.Settle(plan.LowVolts, call);
        }

        lastCenterVolts = plan.CenterVolts;
        return laser.Scan(plan, call);
    }

    private void Note(ScanRecord scan, LockState state, string remark)
    {
        call.Traces.Add(scan);
        call.Report(state, Invariant($"Scan {call.Scans} at {scan.CenterVolts:F3} V{remark}."), scan);
    }

    private void NoteJump(TargetFix? before, TargetFix now)
    {
        double movedMHz = Math.Abs((now.Volts - before?.Volts ?? 0) * now.MhzPerVolt);
        if (movedMHz > ModeHopMHz)
        {
            call.ModeHop = true;
            call.Warn(Invariant($"The line has moved by {movedMHz:F0} MHz since it was last seen, as in a mode hop."));
        }
    }
}
