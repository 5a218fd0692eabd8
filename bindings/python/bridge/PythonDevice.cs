using LockPlugin.Devices;

namespace LockPlugin.Python;

/// <summary>
/// A device that is written in Python, and the driver that opens it. A Python thread takes its commands and answers.
/// </summary>
public class PythonDevice : IDriver, IDevice, IScanner, IServo
{
    private readonly object gate = new();

    // The step sends one command at a time, and none behind a hung one.
    private DeviceCommand? current;
    private bool taken = true;
    private bool closed;

    string IDriver.Name => "python";

    string IDevice.Resource => "python";

    /// <summary>Blocks until there is a command. Null once the device is closed.</summary>
    public DeviceCommand? Take()
    {
        lock (gate)
        {
            while (taken && !closed)
            {
                Monitor.Wait(gate);
            }

            taken = true;
            return closed ? null : current;
        }
    }

    /// <summary>Gives up on a command that has no answer yet, and refuses further ones.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            current?.Abandon();
            Monitor.Pulse(gate);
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
        lock (gate)
        {
            current = closed ? throw new ObjectDisposedException(nameof(PythonDevice)) : command;
            taken = false;
            Monitor.Pulse(gate);
        }

        return command.Answer.GetAwaiter().GetResult();
    }
}
