using System.Globalization;
using System.Net.Sockets;
using LockPlugin;
using LockPlugin.Devices;
using static System.FormattableString;

namespace LockBox;

/// <summary>
/// An imaginary lock box on TCP. It takes <c>OFFSET volts</c>, <c>SETPOINT volts</c>, <c>LOOP -1|0|1</c> and
/// <c>READ</c>, and answers each with one line: the error, actuator and offset voltages.
/// </summary>
internal sealed class LockBoxDevice(DriverContext context, string host, int port, int samples)
    : IDevice, IScanner, IServo
{
    private const double StepSeconds = 0.01;
    private const int TimeoutMilliseconds = 5000;

    private readonly ActuatorLimits _limits = ActuatorLimits.Of(context.Laser);
    private StreamReader? _link;

    public string Resource => $"lockbox:{host}:{port}";

    public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken)
    {
        _limits.RequireScan(centerVolts, spanVolts);
        double volts = Send("LOOP 0").Offset;
        var error = new double[samples];
        for (int i = 0; i < samples; i++)
        {
            double next = _limits.Clamp(centerVolts + (spanVolts * ((i / (samples - 1.0)) - 0.5)));
            error[i] = Move(volts, next, cancellationToken);
            volts = next;
        }

        return new ScanData(error);
    }

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken)
    {
        _limits.Require(offsetVolts);
        Move(Send("LOOP 0").Offset, offsetVolts, cancellationToken);
        SetSetpoint(setpointVolts, cancellationToken);
        Send(Invariant($"LOOP {slope}"));
    }

    public void SetSetpoint(double volts, CancellationToken cancellationToken) =>
        Send(Invariant($"SETPOINT {volts:R}"));

    public ServoReading Read(CancellationToken cancellationToken)
    {
        (double error, double actuator, _) = Send("READ");
        return new ServoReading(error, actuator);
    }

    public void Release(CancellationToken cancellationToken) => Send("LOOP 0");

    // Sends nothing, so a running lock outlives the host.
    public void Dispose() => Interlocked.Exchange(ref _link, null)?.Dispose();

    // Keeps to the slew limit, and returns the error signal on arrival.
    private double Move(double from, double to, CancellationToken token)
    {
        double error = 0;
        _limits.Move(from, to, StepSeconds, v => error = Send(Invariant($"OFFSET {v:R}")).Error, context.Clock, token);
        return error;
    }

    private (double Error, double Actuator, double Offset) Send(string command)
    {
        try
        {
            _link ??= new StreamReader(
                new TcpClient(host, port) { NoDelay = true, ReceiveTimeout = TimeoutMilliseconds }.GetStream());
            byte[] bytes = _link.CurrentEncoding.GetBytes(command + "\n");
            _link.BaseStream.Write(bytes, 0, bytes.Length);
            string reply = _link.ReadLine() ?? throw new IOException("It closed the connection.");
            context.Trace($"{command} -> {reply}");
            double[] volts = [.. reply.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
            return volts.Length == 3 ? (volts[0], volts[1], volts[2]) : throw new FormatException(reply);
        }
        catch (Exception error) when (error is IOException or SocketException or FormatException)
        {
            // The next command connects afresh, so a late reply is never taken for its own.
            Dispose();
            throw new DeviceException($"{Resource} failed at {command}: {error.Message}", error);
        }
    }
}
