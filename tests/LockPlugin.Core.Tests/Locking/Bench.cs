using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

/// <summary>A step on a simulated laser, with a hook before every device command.</summary>
internal sealed class Bench : IScanner, IServo, IParkable, IDisposable
{
    public Bench(LaserSettings settings = null, SimulationOptions options = null, double? wavemeterErrorMHz = null)
    {
        Settings = settings ?? new LaserSettings();
        Laser = new SimulatedLaser(Settings, options ?? new SimulationOptions { TargetVolts = 3 });
        IWavemeter wavemeter = wavemeterErrorMHz is { } errorMHz ? new SimulatedWavemeter(Laser, errorMHz, 1, 1) : null;
        Step = new LockStep(Settings, new LaserDevices(this, this, wavemeter), Laser.Clock, options?.Lines);
    }

    public LaserSettings Settings { get; }

    public SimulatedLaser Laser { get; }

    public LockStep Step { get; }

    public SimulationTruth Truth => Laser.Truth;

    public Action<string> Before { get; set; }

    public Func<ScanData, ScanData> AlterScan { get; set; } = scan => scan;

    public Func<ServoReading, ServoReading> AlterReading { get; set; } = reading => reading;

    public Bench Locked()
    {
        AssertLocked(Step.EnsureLocked());
        return this;
    }

    public void AssertLocked(LockResult result)
    {
        Assert.That(result.Locked, result.Message);
        Assert.That(Truth.HoldsTarget, $"The laser is {Truth.DetuningMHz:F1} MHz from the line.");
        Assert.That(Truth.LimitViolations, Is.Zero);
    }

    public void Wait(double seconds) => Laser.Clock.Sleep(seconds, default);

    public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken) =>
        AlterScan(Hook("scan").Scan(centerVolts, spanVolts, cancellationToken));

    public void Park(double volts, CancellationToken cancellationToken) => Hook("park").Park(volts, cancellationToken);

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken) =>
        Hook("engage").Engage(offsetVolts, setpointVolts, slope, cancellationToken);

    public void SetSetpoint(double volts, CancellationToken cancellationToken) =>
        Hook("setpoint").SetSetpoint(volts, cancellationToken);

    public ServoReading Read(CancellationToken cancellationToken) => AlterReading(Hook("read").Read(cancellationToken));

    public void Release(CancellationToken cancellationToken) => Hook("release").Release(cancellationToken);

    public void Dispose()
    {
        Step.Dispose();
        Laser.Dispose();
    }

    private SimulatedLaser Hook(string command)
    {
        Before?.Invoke(command);
        return Laser;
    }
}
