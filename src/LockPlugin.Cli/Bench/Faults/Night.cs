using LockPlugin.Atoms;
using LockPlugin.Locking;
using LockPlugin.Simulation;

namespace LockPlugin.Cli.Bench.Faults;

/// <summary>One simulated laser through a run of shots, with every answer of its step judged by the truth.</summary>
internal sealed class Night : IDisposable
{
    // Faults that should be recoverable keep the target this far inside the limits.
    private const double InsetVolts = 0.6;

    private readonly Random chance;
    private readonly SimulatedLaser laser;
    private readonly LockStep step;
    private CancellationTokenSource cancellation = new();
    private double offsetShiftVolts;
    private bool signalChanged;

    public Night(int seed)
    {
        chance = new Random(seed);
        Settings = new LaserSettings { Seed = seed, ServoRangeVolts = 0.5 };

        // Consecutive seeds go through all four signs of tuning and error.
        laser = new SimulatedLaser(Settings, new SimulationOptions
        {
            TargetVolts = Between(1, 5.4),
            TuningSign = (seed & 1) == 0 ? 1 : -1,
            Polarity = (seed & 2) == 0 ? 1 : -1,
        });
        Device = new UnreliableDevice(laser);
        step = new LockStep(Settings, new LaserDevices(Device, Device));
        Ensure();
    }

    public LaserSettings Settings { get; }

    public UnreliableDevice Device { get; }

    public SimulatedFaults Faults => laser.Faults;

    public LockRequest Request { get; private set; } = new();

    public Tally Tally { get; } = new();

    /// <summary>What the call that met the latest fault said; null if it threw.</summary>
    public string? FaultMessage { get; private set; }

    /// <summary>One shot: ensure, a second of experiment, check, and a pause.</summary>
    public void Shot(FaultCase? fault)
    {
        Tally.Shots++;
        if (fault is { DuringShot: false })
        {
            Meet(fault);
        }
        else
        {
            Tally.Stalls += Ensure() is { Locked: true } ? 0 : 1;
        }

        Wait(0.5);
        if (fault is { DuringShot: true })
        {
            Meet(fault);
        }

        Wait(0.5);
        Judge(() => step.Check());
        Wait(Between(0.5, 2));
        Tally.LimitViolations = laser.Truth.LimitViolations;
    }

    public double Between(double low, double high) => low + ((high - low) * chance.NextDouble());

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[chance.Next(choices.Count)];

    public void Wait(double seconds) => laser.Clock.Sleep(seconds, CancellationToken.None);

    public void Cancel() => cancellation.Cancel();

    /// <summary>A frequency step of this size, in a direction that keeps the target in range.</summary>
    public double InReach(double mhz)
    {
        double step = Pick(mhz, -mhz);
        return IsInReach(step) ? step : -step;
    }

    public void Kick(double mhz) => Faults.Kick(InReach(mhz));

    public void Glitch(double mhz, double seconds) => Faults.Glitch(Pick(mhz, -mhz), seconds);

    public void Blink(double seconds)
    {
        Faults.SetBeamBlocked(true);
        Faults.At(laser.Clock.NowSeconds + seconds, faults => faults.SetBeamBlocked(false));
    }

    public void KnockOntoIfInReach(string line)
    {
        double stepMHz = LineTable.Standard.Find(line).FrequencyMHz - laser.Truth.FrequencyMHz;
        if (!IsInReach(stepMHz))
        {
            Faults.MoveTargetTo(Settings.MaxVolts / 2);
            Ensure();
        }

        Faults.KnockOnto(line);
    }

    public void HopDuringNextScan(double mhz)
    {
        double stepMHz = InReach(mhz);
        Faults.DuringNextScan(chance.NextDouble(), faults => faults.ModeHop(stepMHz));
    }

    public void DriftOntoRail()
    {
        Faults.SetDrift(InReach(500) / 100);
        Wait(100);
        Faults.SetDrift(0);
    }

    /// <summary>Drifts the offset over 100 s, back towards where it began so that it stays bounded.</summary>
    public void DriftOffset(double volts)
    {
        double shiftVolts = offsetShiftVolts > 0 ? -volts : volts;
        offsetShiftVolts += shiftVolts;
        Faults.SetOffsetDrift(shiftVolts / 100);
        Wait(100);
        Faults.SetOffsetDrift(0);
    }

    /// <summary>
    /// 85Rb F=3 lies 1.1 GHz above the target, so it stays in range when the target leaves at the low end.
    /// </summary>
    public void MoveTargetOut(bool lookAlikeInRange)
    {
        bool belowMinVolts = (laser.Truth.MhzPerVolt > 0) == lookAlikeInRange;
        double beyondVolts = lookAlikeInRange ? Between(0.3, 1) : Between(0.25, 1.5);
        Faults.MoveTargetTo(belowMinVolts ? Settings.MinVolts - beyondVolts : Settings.MaxVolts + beyondVolts);
    }

    public void Dispose()
    {
        step.Dispose();
        laser.Dispose();
        cancellation.Dispose();
    }

    private bool IsInReach(double stepMHz)
    {
        SimulationTruth truth = laser.Truth;
        double volts = truth.TargetVolts - (stepMHz / truth.MhzPerVolt);
        return volts > Settings.MinVolts + InsetVolts && volts < Settings.MaxVolts - InsetVolts;
    }

    private void Meet(FaultCase fault)
    {
        fault.Inject(this);
        if (fault.DuringShot)
        {
            Wait(0.1);
            Judge(() => step.Check());
        }

        double setpointVolts = laser.Truth.SetpointVolts;
        long engages = laser.Truth.Engages;
        signalChanged = fault.ChangesSignal;
        LockResult? result = Ensure();
        FaultMessage = result?.Message;
        bool locked = result is { Locked: true };

        // The safe state: the loop is open, or it is the old loop with its old set point.
        SimulationTruth truth = laser.Truth;
        bool safe = locked || !truth.LoopClosed || (truth.Engages == engages && truth.SetpointVolts == setpointVolts);
        Device.Heal();
        Request = new LockRequest();
        cancellation.Dispose();
        cancellation = new CancellationTokenSource();
        fault.Undo?.Invoke(this);
        signalChanged = fault is { ChangesSignal: true, Undo: not null };

        bool recoverable = fault.Expectation is Expectation.Recover or Expectation.RideThrough;
        bool handled = fault.Expectation switch
        {
            Expectation.Recover => locked,
            Expectation.RideThrough => result is { Locked: true, Scans: 0 },
            Expectation.Refuse => !locked && safe && Ensure() is { Locked: true },
            _ => safe && Ensure() is { Locked: true },
        };
        Tally.Faults++;
        Tally.Handled += handled ? 1 : 0;
        Tally.Recoverable += recoverable ? 1 : 0;
        Tally.Recovered += recoverable && locked ? 1 : 0;
        Tally.FaultScans += result?.Scans ?? 0;
    }

    private LockResult? Ensure()
    {
        bool held = laser.Truth.HoldsTarget;
        LockResult? result = Judge(() => step.EnsureLocked(Request, cancellation.Token));
        bool relocked = held && result is { Scans: > 0, Outcome: not LockOutcome.Recentered };
        Tally.RelocksWhileHeld += relocked ? 1 : 0;
        Tally.NeedlessRelocks += relocked && !signalChanged ? 1 : 0;
        signalChanged = false;
        return result;
    }

    private LockResult? Judge(Func<LockResult> call)
    {
        try
        {
            LockResult result = call();
            Tally.FalseLocks += result.Locked && !laser.Truth.HoldsTarget ? 1 : 0;
            return result;
        }
        catch (DeviceException)
        {
            return null;
        }
    }
}
