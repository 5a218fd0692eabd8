using LockPlugin.Devices;
using LockPlugin.Locking;

namespace LockPlugin.Python;

/// <summary>
/// A device that is written in Python, and the driver that opens it. A Python thread takes its commands and answers.
/// </summary>
public class PythonDevice : IDriver, IDevice, IScanner, IServo
{
    private readonly object _gate = new();

    // The step sends one command at a time, and none behind a hung one.
    private DeviceCommand? _current;
    private volatile bool _taken = true;
    private bool _closed;

    string IDriver.Name => "python";

    string IDevice.Resource => "python";

    /// <summary>Blocks until there is a command. Null once the device is closed.</summary>
    public DeviceCommand? Take()
    {
        Handover.Linger(() => !_taken);
        lock (_gate)
        {
            while (_taken && !_closed)
            {
                Monitor.Wait(_gate);
            }

            _taken = true;
            return _closed ? null : _current;
        }
    }

    /// <summary>Gives up on a command that has no answer yet, and refuses further ones.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _closed = true;
            _current?.Abandon();
            Monitor.Pulse(_gate);
        }

        GC.SuppressFinalize(this);
    }

    IDevice IDriver.Open(DriverContext context) => this;

    ScanData IScanner.Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken)
    {
        (double[]? error, double[]? monitor) = Send("scan", centerVolts, spanVolts);
        return new ScanData(error!, monitor);
    }

    void IServo.Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken) =>
        Send("engage", offsetVolts, setpointVolts, slope);

    void IServo.SetSetpoint(double volts, CancellationToken cancellationToken) => Send("set_setpoint", volts);

    ServoReading IServo.Read(CancellationToken cancellationToken) => Send("read").First switch
    {
        [double error, double actuator] => new ServoReading(error, actuator),
        [double error, double actuator, double monitor] => new ServoReading(error, actuator, monitor),
        _ => throw new DeviceException("read() must return (error_volts, actuator_volts), and may add monitor_volts."),
    };

    void IServo.Release(CancellationToken cancellationToken) => Send("release");

    // Python code cannot be cancelled. If it hangs, the step's watchdog frees the caller.
    private protected (double[]? First, double[]? Second) Send(string method, params double[] arguments)
    {
        var command = new DeviceCommand(method, arguments);
        lock (_gate)
        {
            _current = _closed ? throw new ObjectDisposedException(nameof(PythonDevice)) : command;
            _taken = false;
            Monitor.Pulse(_gate);
        }

        Handover.Linger(() => command.Answer.IsCompleted);
        return command.Answer.GetAwaiter().GetResult();
    }
}
