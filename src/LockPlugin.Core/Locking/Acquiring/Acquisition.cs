using LockPlugin.Atoms;
using LockPlugin.Search;
using LockPlugin.Signals;
using static System.FormattableString;

namespace LockPlugin.Locking;

/// <summary>One call's way from an open loop to a proved lock: search, zoom, engage, prove, and try again.</summary>
internal sealed class Acquisition(
    GuardedLaser laser, SpectralLine target, LockProof proof, SearchFactory searches, Call call)
{
    private const int MostAttempts = 5;

    // Further than a laser drifts between two calls.
    private const double ModeHopMHz = 300;

    // With another line this near, the slope between the lobes belongs to both.
    private const double BlendWidths = 0.75;

    // A loop needs a moment to pull in, and a DigiLock starts late.
    private static readonly double[] PullInWaitsSeconds = [0.05, 0.15, 0.4];

    private readonly LaserSettings _settings = laser.Settings;
    private readonly ScanTaker _scans = new(laser, call);
    private (double SlopeRatio, double Volts)? _doubted;

    public Verdict Run(LockMemory? memory)
    {
        TargetFix? lastSeen = memory is null ? null : new(memory.ActuatorVolts, memory.MhzPerVolt, memory.WidthVolts);
        string trouble = "No scans were left to centre it (max_scans).";
        int attempts = 0;
        while (attempts < MostAttempts && _scans.HasScansLeft)
        {
            ILineSearch search = searches(lastSeen);
            if (Find(search) is not { } fix)
            {
                SearchFailure failure = search.Explain();
                string cut = _scans.HasScansLeft ? "" : " The search stopped at max_scans.";
                return new Verdict(failure.Outcome, failure.Reason + cut);
            }

            NoteJump(lastSeen, fix);
            lastSeen = fix;
            if (!_scans.HasScansLeft)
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
            LockOutcome.LockFailed,
            Invariant($"{_settings.Target} was found, but {attempts} attempts to lock failed. {trouble}"));
    }

    private TargetFix? Find(ILineSearch search)
    {
        void ReadWavemeter()
        {
            if (laser.ReadFrequencyMHz(call) is { } frequencyMHz)
            {
                search.Hint(laser.Read(call).ActuatorVolts, frequencyMHz);
            }
        }

        ReadWavemeter();
        while (_scans.HasScansLeft && search.Next() is { } plan)
        {
            ScanRecord scan = _scans.Take(plan, search.WaitsOutRinging);
            ReadWavemeter();
            Sighting sighting = search.Observe(scan);
            _scans.Note(
                scan, sighting.Lines, LockState.Searching, sighting.Target is null ? "searching" : "target found");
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
        var tracker = new LineTracker(_scans, target);
        LineShape? wide = LineShape.Measure(overview, fix.Volts, fix.WidthVolts);
        if (wide is not null && !Visibility.Dominates(target, _settings.Signal))
        {
            wide = tracker.Survey(wide, fix.MhzPerVolt);
        }

        if (wide is null || tracker.Zoom(wide) is not { } line)
        {
            return new Verdict(LockOutcome.LockFailed, "The line was not where the scan before had shown it.");
        }

        if (target.Manifold.Lines.Any(other => other != target
            && Math.Abs((other.FrequencyMHz - target.FrequencyMHz) / fix.MhzPerVolt) < BlendWidths * line.WidthVolts))
        {
            return new Verdict(
                LockOutcome.LockFailed, "The line blends with a neighbour. Lower the power, or choose another.");
        }

        return Engage(line, new Neighbours(wide), fix.MhzPerVolt);
    }

    private Verdict Engage(LineShape line, Neighbours neighbours, double mhzPerVolt)
    {
        var expected = new LockMemory(
            _settings.Target,
            ActuatorVolts: line.Volts,
            OffsetVolts: line.Volts,
            line.SetpointVolts,
            mhzPerVolt,
            line.SlopeVoltsPerVolt,
            line.HeightVolts,
            line.WidthVolts,
            neighbours.MinSlopeRatio,
            neighbours.MaxSlopeRatio,
            neighbours.HasTwin,
            MonitorVolts: null,
            neighbours.MonitorToleranceVolts,
            Engaged: true,
            ErrorNoiseVolts: Robust.SigmaFromBends(line.Scan.ErrorVolts));

        call.Report(LockState.Engaging, Invariant($"Closing the loop at {line.Volts:F4} V."));
        laser.Engage(line.Volts, line.SetpointVolts, Math.Sign(line.SlopeVoltsPerVolt), call);
        laser.Wait(4 * _settings.ServoSettleSeconds, call);
        call.Report(LockState.Proving, "Proving the lock.");
        Verdict verdict = Prove();
        for (int retry = 0; verdict.MayPass && retry < PullInWaitsSeconds.Length; retry++)
        {
            laser.Wait(PullInWaitsSeconds[retry], call);
            verdict = Prove();
        }

        if (verdict.Locked && neighbours.HasTwin && !_settings.AcceptTwins
            && verdict.Memory is { MonitorVolts: null, WavemeterOffsetMHz: null })
        {
            call.Warn("A neighbouring line has the same slope, so each call must scan to prove this lock. Lock to a "
                + "line that stands out, add a monitor or a wavemeter, or set accept_twins.");
        }

        return verdict.Memory is { } made && IsDoubtful(made, line)
            ? new Verdict(LockOutcome.LockFailed, "The loop's slope was nearer to a neighbouring line's.")
            : verdict;

        Verdict Prove() =>
            call.Verdict = proof.OfNewLock(expected, neighbours.ReachVolts, neighbours.NewLockBand, call);
    }

    /// <summary>
    /// A probe and a scan measure somewhat different slopes on the same line, but a slope nearer to a neighbour's could
    /// also mean that the spectrum moved while the loop closed. It is believed once it repeats at the same place.
    /// </summary>
    private bool IsDoubtful(LockMemory made, LineShape line)
    {
        double ratio = made.SlopeVoltsPerVolt / line.SlopeVoltsPerVolt;
        bool repeats = _doubted is { } before && Math.Abs(Math.Log(ratio / before.SlopeRatio)) < 0.15
            && Math.Abs(before.Volts - made.ActuatorVolts) < 1.5 * made.WidthVolts;
        _doubted = (ratio, made.ActuatorVolts);
        return !repeats && (ratio < made.MinSlopeRatio || ratio > made.MaxSlopeRatio);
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
