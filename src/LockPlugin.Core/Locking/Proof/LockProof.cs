using LockPlugin.Atoms;
using LockPlugin.Search;
using static System.FormattableString;

namespace LockPlugin.Locking;

/// <summary>Decides whether the loop holds the target. docs/method.md explains each test.</summary>
internal sealed class LockProof(GuardedLaser laser, SpectralLine target)
{
    // An alternative is ruled out at this many standard errors: a few chances in a million.
    private const double Sigmas = 4.5;
    private const double MinFollow = 0.65;
    private const double MaxFollow = 1.35;
    private const int MostCycles = 48;

    // The reference for all later proofs: enough cycles to know the noise, and the slope to this share of itself.
    private const int FewestReferenceCycles = 6;
    private const double ReferencePrecision = 0.015;

    // A slow servo settles for less, since the laser's own wander then limits what more cycles can gain.
    private const double SlowReferenceSeconds = 4;
    private const double SlowReferencePrecision = 0.035;

    // The noise is itself an estimate, so a single cycle is believed only if it finds the slope unchanged.
    private const double UnchangedShare = 0.06;
    private const int FewestCyclesAfterChange = 4;
    private const int FewestCyclesAfterJump = 8;

    // After a jump the loop may have caught a line that no scan has seen, and the slope is held to a closer band.
    private const double JumpWidths = 0.5;

    // Further than this, the line may have been swapped for a distant one of the same slope. Few lines resemble one
    // that dominates its spectrum.
    private const double LeapWidths = 2.5;
    private const double DominantLeapWidths = 15;

    /// <summary>Proves a lock that was proved before.</summary>
    public Verdict OfRunningLock(LockMemory memory, Call call)
    {
        var sheet = new ProofSheet(laser, target, memory, call);
        if (sheet.ReadAtRest() is { } failure)
        {
            return failure;
        }

        if (call.Proof == ProofKind.Passive)
        {
            return sheet.RequireWitness("A passive proof cannot tell the line from flat baseline")
                ?? sheet.Proved(memory);
        }

        double movedWidths = Math.Abs(sheet.ActuatorVolts - memory.ActuatorVolts) / memory.WidthVolts;
        bool jumped = movedWidths > JumpWidths || sheet.MonitorHasChanged;
        var band = SlopeBand.For(memory, jumped);
        using var probe = new SetpointProbe(laser, memory, call);
        do
        {
            probe.Cycle();
        }
        while (probe.Cycles < MostCycles && !IsRefuted(probe, band)
            && !(IsProved(probe, band) && probe.Cycles >= FewestCycles(probe, band, jumped)));

        probe.Finish();
        double recentRatio = ((3 * memory.RecentSlopeRatio) + probe.SlopeRatio) / 4;
        return Judge(sheet, probe, band)
            ?? (Doubt(memory, movedWidths) is { } doubt ? sheet.RequireWitness(doubt) : null)
            ?? sheet.ConfirmRest()
            ?? sheet.Proved(sheet.WithWitnesses() with { RecentSlopeRatio = recentRatio });
    }

    /// <summary>Proves a lock that has just been engaged, and measures the reference for later proofs.</summary>
    /// <param name="expected">The line as the scans showed it.</param>
    /// <param name="reachVolts">How far from there the actuator may settle and still be on that line.</param>
    /// <param name="band">The band for the probe's slope over the scan's.</param>
    /// <param name="call">The call.</param>
    public Verdict OfNewLock(LockMemory expected, double reachVolts, SlopeBand band, Call call)
    {
        var sheet = new ProofSheet(laser, target, expected, call);
        if ((sheet.ReadAtRest() ?? sheet.RequireNearOffset(reachVolts)) is { } failure)
        {
            return failure;
        }

        // The noise is measured afresh: a scan's samples and a servo's readings differ in bandwidth.
        using var probe = new SetpointProbe(laser, expected with { ErrorNoiseVolts = 0 }, call);
        double slowSeconds = call.ElapsedSeconds + SlowReferenceSeconds;
        bool IsPrecise() => IsClosed(probe) && probe.InverseSlopeRatioError / Math.Abs(probe.InverseSlopeRatio)
            < (call.ElapsedSeconds < slowSeconds ? ReferencePrecision : SlowReferencePrecision);
        do
        {
            probe.Cycle();
        }
        while (probe.Cycles < FewestReferenceCycles || (probe.Cycles < MostCycles && !IsOpen(probe) && !IsPrecise()));

        probe.Finish();
        return Judge(sheet, probe, band)
            ?? sheet.ConfirmRest()
            ?? sheet.Proved(sheet.WithWitnesses() with
            {
                SlopeVoltsPerVolt = probe.SlopeRatio * expected.SlopeVoltsPerVolt,
                ErrorNoiseVolts = probe.ErrorNoiseVolts,
                ActuatorNoiseVolts = probe.ActuatorNoiseVolts,
            });
    }

    /// <summary>Why the right slope does not name the line, if it does not.</summary>
    private string? Doubt(LockMemory memory, double movedWidths) =>
        memory.HasTwin && (!laser.Settings.AcceptTwins || movedWidths > JumpWidths)
            ? "The slope cannot tell the target from a neighbouring line"
            : movedWidths > (Visibility.Dominates(target, laser.Settings.Signal) ? DominantLeapWidths : LeapWidths)
                ? "The actuator has moved so far that the slope cannot tell the target from a distant line"
                : null;

    private static Verdict? Judge(ProofSheet sheet, SetpointProbe probe, SlopeBand band)
    {
        if (!sheet.Passes(new Evidence(EvidenceKind.Loop, probe.Follow, MinFollow, MaxFollow)))
        {
            return sheet.Failed(
                LockOutcome.Lost,
                Invariant($"The error followed {probe.Follow * 100:F0}% of a set-point step: ")
                + "the loop is open, off any line, or slower than servo_settle_seconds.");
        }

        if (!sheet.Passes(new Evidence(EvidenceKind.Slope, probe.SlopeRatio, band.Low, band.High)))
        {
            return sheet.Failed(
                LockOutcome.Lost,
                Invariant($"The loop holds a slope {probe.SlopeRatio:F2} times the target's: ")
                + "another line, or a changed signal.");
        }

        return IsProved(probe, band)
            ? null
            : sheet.Failed(LockOutcome.Unproven, "The readings are too noisy to prove the lock.");
    }

    private static int FewestCycles(SetpointProbe probe, SlopeBand band, bool jumped) =>
        jumped ? FewestCyclesAfterJump
        : Math.Abs((probe.SlopeRatio / band.Expected) - 1) > UnchangedShare ? FewestCyclesAfterChange
        : 1;

    private static bool IsClosed(SetpointProbe probe) =>
        probe.Follow is >= MinFollow and <= MaxFollow && probe.Follow > Sigmas * probe.FollowError;

    private static bool IsOpen(SetpointProbe probe) => probe.Follow + (Sigmas * probe.FollowError) < MinFollow;

    private static bool IsProved(SetpointProbe probe, SlopeBand band) =>
        IsClosed(probe) && band.SurelyHolds(probe.InverseSlopeRatio, Sigmas * probe.InverseSlopeRatioError);

    private static bool IsRefuted(SetpointProbe probe, SlopeBand band) =>
        IsOpen(probe) || band.SurelyExcludes(probe.InverseSlopeRatio, Sigmas * probe.InverseSlopeRatioError);
}
