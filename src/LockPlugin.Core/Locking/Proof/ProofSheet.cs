using LockPlugin.Atoms;
using LockPlugin.Devices;
using static System.FormattableString;

namespace LockPlugin.Locking;

/// <summary>The evidence of one proof, and the tests that only read. A test gives null if it passes.</summary>
internal sealed class ProofSheet(GuardedLaser laser, SpectralLine target, LockMemory memory, Call call)
{
    private const double ErrorShareOfHeight = 0.3;
    private const double ErrorSigmas = 4;
    private const int ReadingsAtRest = 2;
    private const int ReadingsForMonitor = 8;

    private readonly List<Evidence> _evidence = [];
    private double? _monitorVolts;
    private double? _wavemeterOffsetMHz;

    public double ActuatorVolts { get; private set; }

    public bool MonitorHasChanged => MonitorTest is { Passed: false };

    private Evidence? MonitorTest =>
        _monitorVolts is { } now && memory is { MonitorVolts: { } then, MonitorToleranceVolts: { } tolerance }
            ? new Evidence(EvidenceKind.Monitor, now, then - tolerance, then + tolerance)
            : null;

    // A wavemeter repeats far better than it is calibrated, so its last reading on the line is the sharper test.
    private Evidence? SharpWavemeterTest
    {
        get
        {
            double halfWidthMHz = Math.Abs(memory.WidthVolts * memory.MhzPerVolt) / 2;
            return _wavemeterOffsetMHz is { } now && memory.WavemeterOffsetMHz is { } then
                ? new Evidence(EvidenceKind.Wavemeter, now, then - halfWidthMHz, then + halfWidthMHz)
                : null;
        }
    }

    /// <summary>Tests the rails, the error and the wavemeter.</summary>
    public Verdict? ReadAtRest()
    {
        if (ReadServo() is { } failure)
        {
            return failure;
        }

        // A user's reference has no absolute frequency to compare with.
        double toleranceMHz = target.Manifold.IsCustom ? 1e12 : laser.Settings.WavemeterToleranceMHz;
        _wavemeterOffsetMHz = laser.ReadFrequencyMHz(call) - target.FrequencyMHz;
        if (_wavemeterOffsetMHz is not { } offsetMHz)
        {
            if (laser.HasWavemeter)
            {
                call.Warn("The wavemeter gave no reading.");
            }

            return null;
        }

        return Passes(new Evidence(EvidenceKind.Wavemeter, offsetMHz, -toleranceMHz, toleranceMHz))
            ? null
            : Failed(
                LockOutcome.Lost,
                Invariant($"The wavemeter reads {offsetMHz:+0;-0} MHz from the line (wavemeter_tolerance_mhz is ")
                + Invariant($"{toleranceMHz}). If that is its calibration, set its offset."));
    }

    /// <summary>Tests that the probe has left the laser where it found it.</summary>
    public Verdict? ConfirmRest()
    {
        double beforeVolts = ActuatorVolts;
        double slackVolts = memory.WidthVolts + (ErrorSigmas * memory.ActuatorNoiseVolts);
        return ReadServo() ?? (Math.Abs(ActuatorVolts - beforeVolts) <= slackVolts
            ? null
            : Failed(LockOutcome.Unproven, "The actuator jumped during the proof."));
    }

    /// <summary>Tests that the loop settled on the line where it was engaged, and did not run on to another.</summary>
    public Verdict? RequireNearOffset(double reachVolts) =>
        Passes(new Evidence(
            EvidenceKind.Position, ActuatorVolts, memory.OffsetVolts - reachVolts, memory.OffsetVolts + reachVolts))
            ? null
            : Failed(
                LockOutcome.Lost,
                Invariant($"The loop ran {Math.Abs((ActuatorVolts - memory.OffsetVolts) * memory.MhzPerVolt):F0} MHz ")
                + "from where the line was seen.");

    /// <summary>
    /// Tests the monitor and the wavemeter, where the servo alone cannot name the line. One must exist.
    /// </summary>
    public Verdict? RequireWitness(string why)
    {
        Evidence[] tests = [.. new[] { MonitorTest, SharpWavemeterTest }.OfType<Evidence>()];
        if (tests.Length == 0)
        {
            string reason = $"{why}, and there is no monitor level or wavemeter reading that could.";
            return Failed(LockOutcome.Unproven, reason) with { MayPass = false };
        }

        return Array.Find(tests, test => !Passes(test)) is { } failed
            ? Failed(LockOutcome.Lost, $"The {WireNames.Of(failed.Kind)} no longer reads what it read on the line.")
            : null;
    }

    /// <summary>Notes a test, in place of an earlier one of its kind.</summary>
    public bool Passes(Evidence test)
    {
        int index = _evidence.FindIndex(earlier => earlier.Kind == test.Kind);
        if (index < 0)
        {
            _evidence.Add(test);
        }
        else
        {
            _evidence[index] = test;
        }

        return test.Passed;
    }

    /// <summary>The memory with today's monitor and wavemeter readings, so that it follows their slow drift.</summary>
    public LockMemory WithWitnesses() => memory with
    {
        MonitorVolts = Blend(memory.MonitorVolts, _monitorVolts),
        WavemeterOffsetMHz = Blend(memory.WavemeterOffsetMHz, _wavemeterOffsetMHz),
    };

    public Verdict Proved(LockMemory latest) =>
        Conclude(LockOutcome.Held, "") with { Memory = latest with { ActuatorVolts = ActuatorVolts } };

    public Verdict Failed(LockOutcome outcome, string reason) => Conclude(outcome, reason) with { MayPass = true };

    private static double? Blend(double? then, double? now) => (((3 * then) + now) / 4) ?? now ?? then;

    private Verdict Conclude(LockOutcome outcome, string reason) => new(outcome, reason)
    {
        Evidence = _evidence,
        ActuatorVolts = ActuatorVolts,
        SetpointVolts = memory.SetpointVolts,
    };

    private Verdict? ReadServo()
    {
        bool restsOnMonitor = memory.MonitorToleranceVolts is not null
            && (call.Proof == ProofKind.Passive || memory.HasTwin || memory.MonitorVolts is null);
        int readings = restsOnMonitor ? ReadingsForMonitor : ReadingsAtRest;
        double errorVolts = 0;
        _monitorVolts = 0;
        for (int count = 0; count < readings; count++)
        {
            ServoReading reading = laser.Read(call);
            errorVolts += (reading.ErrorVolts - memory.SetpointVolts) / readings;
            _monitorVolts += reading.MonitorVolts / readings;
            ActuatorVolts = reading.ActuatorVolts;
            if (reading.LoopOpen)
            {
                return Failed(LockOutcome.Lost, "The servo reports that a loop is open.");
            }
        }

        if (!Passes(Rails.Test(laser.Settings, memory, ActuatorVolts)))
        {
            return Failed(LockOutcome.Railed, Invariant($"The actuator is on a rail, at {ActuatorVolts:F3} V."));
        }

        double slackVolts = (ErrorShareOfHeight * memory.HeightVolts)
            + (ErrorSigmas * memory.ErrorNoiseVolts / Math.Sqrt(readings));
        return Passes(new Evidence(EvidenceKind.Error, errorVolts, -slackVolts, slackVolts))
            ? null
            : Failed(LockOutcome.Lost, Invariant($"The error is {errorVolts:G3} V from its set point."));
    }
}
