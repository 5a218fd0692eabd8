using LockPlugin.Devices;
using LockPlugin.Simulation;

namespace LockPlugin.Cli.Bench.Faults;

/// <summary>A simulated laser behind a link that can fail at a chosen command.</summary>
internal sealed class UnreliableDevice(SimulatedLaser laser) : IScanner, IServo, IParkable, ISimulatedDevice
{
    private int _commandsToFault;
    private Action? _fault;

    public IClock Clock => laser.Clock;

    /// <summary>Alters the next scan's samples.</summary>
    public Func<double[], double[]>? SpoilNextScan { get; set; }

    /// <summary>Runs an action, which may throw, in place of the start of a later command; 0 is the next.</summary>
    public void After(int commands, Action action) => (_commandsToFault, _fault) = (commands, action);

    public void Heal() => (_fault, SpoilNextScan) = (null, null);

    public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken)
    {
        ScanData data = Link().Scan(centerVolts, spanVolts, cancellationToken);
        (Func<double[], double[]>? spoil, SpoilNextScan) = (SpoilNextScan, null);
        return spoil is null ? data : new ScanData(spoil(data.ErrorVolts));
    }

    public void Park(double volts, CancellationToken cancellationToken) => Link().Park(volts, cancellationToken);

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken) =>
        Link().Engage(offsetVolts, setpointVolts, slope, cancellationToken);

    public void SetSetpoint(double volts, CancellationToken cancellationToken) =>
        Link().SetSetpoint(volts, cancellationToken);

    public ServoReading Read(CancellationToken cancellationToken) => Link().Read(cancellationToken);

    public void Release(CancellationToken cancellationToken) => Link().Release(cancellationToken);

    private SimulatedLaser Link()
    {
        if (_fault is { } due && _commandsToFault-- == 0)
        {
            _fault = null;
            due();
        }

        return laser;
    }
}
