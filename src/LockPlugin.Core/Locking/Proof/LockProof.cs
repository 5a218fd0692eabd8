using LockPlugin.Atoms;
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

    // After a jump the loop may have caught a line that no scan has seen, so the slope must be what it just was.
    private const double JumpShareOfWidth = 0.5;
    private const double SlopeFactorAfterJump = 1.12;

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
            return sheet.RequireWitness("A passive proof cannot tell the line from flat baseline") ?? sheet.Proved(memory);
        }

        bool jumped = Math.Abs(sheet.ActuatorVolts - memory.ActuatorVolts) > JumpShareOfWidth * memory.WidthVolts
            || sheet.MonitorHasChanged;
        (double low, double high) = jumped
            ? (Math.Max(memory.MinSlopeRatio, memory.RecentSlopeRatio / SlopeFactorAfterJump),
               Math.Min(memory.MaxSlopeRatio, memory.RecentSlopeRatio * SlopeFactorAfterJump))
            : (memory.MinSlopeRatio, memory.MaxSlopeRatio);

        using var probe = new SetpointProbe(laser, memory, call);
        bool decided;
        do
        {
            probe.Cycle();
            decided = IsClosed(probe) && IsOnSlope(probe, memory.SlopeVoltsPerVolt, low, high);
        }
        while (!decided && probe.Cycles < MostCycles && !IsOpen(probe) && !IsOffSlope(probe, memory, low, high));

        probe.Finish();
        double ratio = SlopeRatio(probe.Compliance, memory.SlopeVoltsPerVolt);
        return Judge(sheet, probe, ratio, low, high, decided)
            ?? (memory.HasTwin ? sheet.RequireWitness("A neighbouring line has the same slope") : null)
            ?? sheet.ConfirmRest()
            ?? sheet.Proved(sheet.WithWitnesses() with { RecentSlopeRatio = ((3 * memory.RecentSlopeRatio) + ratio) / 4 });
    }

    /// <summary>Proves a lock that has just been engaged, and measures the reference for later proofs.</summary>
    /// <param name="expected">The line as the scans showed it.</param>
    /// <param name="reachVolts">How far from there the actuator may settle and still be on that line.</param>
    /// <param name="slopeRatios">The band for the probe's slope over the scan's.</param>
    /// <param name="call">The call.</param>
    public Verdict OfNewLock(LockMemory expected, double reachVolts, (double Low, double High) slopeRatios, Call call)
    {
        var sheet = new ProofSheet(laser, target, expected, call);
        if ((sheet.ReadAtRest() ?? sheet.RequireNearOffset(reachVolts)) is { } failure)
        {
            return failure;
        }

        // The noise is measured afresh: a scan's samples and a servo's readings differ in bandwidth.
        using var probe = new SetpointProbe(laser, expected with { ErrorNoiseVolts = 0 }, call);
        do
        {
            probe.Cycle();
        }
        while (probe.Cycles < FewestReferenceCycles || (probe.Cycles < MostCycles && !IsOpen(probe)
            && !(IsClosed(probe) && probe.ComplianceError < ReferencePrecision * Math.Abs(probe.Compliance))));

        probe.Finish();
        double ratio = SlopeRatio(probe.Compliance, expected.SlopeVoltsPerVolt);
        (double low, double high) = slopeRatios;
        bool decided = IsClosed(probe) && IsOnSlope(probe, expected.SlopeVoltsPerVolt, low, high);
        return Judge(sheet, probe, ratio, low, high, decided)
            ?? sheet.ConfirmRest()
            ?? sheet.Proved(sheet.WithWitnesses() with
            {
                SlopeVoltsPerVolt = 1 / probe.Compliance,
                ErrorNoiseVolts = probe.ErrorNoiseVolts,
                ActuatorNoiseVolts = probe.ActuatorNoiseVolts,
            });
    }

    private static Verdict? Judge(ProofSheet sheet, SetpointProbe probe, double ratio, double low, double high, bool decided)
    {
        if (!sheet.Passes(new Evidence(EvidenceKind.Loop, probe.Follow, MinFollow, MaxFollow)))
        {
            return sheet.Failed(
                LockOutcome.Lost,
                Invariant($"The error followed {probe.Follow * 100:F0}% of a set-point step: the loop is open, off any line, ")
                + "or slower than servo_settle_seconds.");
        }

        if (!sheet.Passes(new Evidence(EvidenceKind.Slope, ratio, low, high)))
        {
            return sheet.Failed(
                LockOutcome.Lost,
                Invariant($"The loop holds a slope {ratio:F2} times the target's: another line, or a changed signal."));
        }

        return decided ? null : sheet.Failed(LockOutcome.Unproven, "The readings are too noisy to prove the lock.");
    }

    // Capped, so that an actuator that stood still gives a number that JSON can hold.
    private static double SlopeRatio(double compliance, double slope) =>
        Math.Abs(compliance * slope) < 1e-6 ? 1e6 : 1 / (compliance * slope);

    private static bool IsClosed(SetpointProbe probe) =>
        probe.Follow is >= MinFollow and <= MaxFollow && probe.Follow > Sigmas * probe.FollowError;

    private static bool IsOpen(SetpointProbe probe) => probe.Follow + (Sigmas * probe.FollowError) < MinFollow;

    /// <summary>Inside the band, and surely not on the lines that it guards against, as far outside as its middle is inside.</summary>
    private static bool IsOnSlope(SetpointProbe probe, double slope, double low, double high)
    {
        double inverse = probe.Compliance * slope;
        double margin = Sigmas * probe.ComplianceError * Math.Abs(slope);
        double guard = Math.Sqrt(high / low);
        return inverse >= 1 / high && inverse <= 1 / low
            && inverse - margin > 1 / (high * guard) && inverse + margin < guard / low;
    }

    private static bool IsOffSlope(SetpointProbe probe, LockMemory memory, double low, double high)
    {
        double inverse = probe.Compliance * memory.SlopeVoltsPerVolt;
        double margin = Sigmas * probe.ComplianceError * Math.Abs(memory.SlopeVoltsPerVolt);
        return inverse + margin < 1 / high || inverse - margin > 1 / low;
    }
}
