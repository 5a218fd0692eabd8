using System.Globalization;
using System.Net;
using System.Net.Sockets;
using LockPlugin;
using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Testing;
using static System.FormattableString;

namespace LockBox.Tests;

/// <summary>The lock box on a free loopback port, with an ideal laser whose target is in mid-range.</summary>
internal sealed class FakeLockBox : IDisposable
{
    private const double HalfWidthMHz = 5;
    private const double NoiseVolts = 0.004;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Random _noise = new(1);
    private readonly LaserSettings _laser;
    private readonly SpectralLine _target;
    private readonly IClock _clock;
    private readonly double _lineVolts;
    private double _setpointVolts;
    private int _slope;

    public FakeLockBox(LaserSettings laser, IClock clock)
    {
        (_laser, _clock) = (laser, clock);
        _target = LineTable.Standard.Find(laser.Target);
        _lineVolts = (laser.MinVolts + laser.MaxVolts) / 2;
        Outputs = new OutputLog(ActuatorLimits.Of(laser), laser.MinVolts);
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Every offset that the box was sent.</summary>
    public OutputLog Outputs { get; }

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            TcpClient client = await _listener.AcceptTcpClientAsync().ConfigureAwait(false);
            new Thread(() => Serve(client)) { IsBackground = true }.Start();
        }
    }

    private void Serve(TcpClient client)
    {
        using var reader = new StreamReader(client.GetStream());
        using var writer = new StreamWriter(client.GetStream()) { AutoFlush = true };
        while (reader.ReadLine() is { } command)
        {
            writer.WriteLine(Answer(command.Split(' ')));
        }
    }

    private string Answer(string[] command)
    {
        double value = command.Length > 1 ? double.Parse(command[1], CultureInfo.InvariantCulture) : 0;
        switch (command[0])
        {
            case "OFFSET": Outputs.Record(_clock.NowSeconds, value); break;
            case "SETPOINT": _setpointVolts = value; break;
            case "LOOP": _slope = (int)value; break;
        }

        // The closed loop is an integrator that has had time to settle.
        double volts = Outputs.Volts;
        for (int i = 0; _slope != 0 && i < 200; i++)
        {
            volts += _slope * (_setpointVolts - Error(volts)) * HalfWidthMHz / _laser.MhzPerVolt / 4;
        }

        return Invariant($"{Error(volts) + (NoiseVolts * (_noise.NextDouble() - 0.5))} {volts} {Outputs.Volts}");
    }

    // Dispersive lines, the target's the strongest.
    private double Error(double volts) => _target.Manifold.Lines.Sum(line =>
    {
        double x =
            (((volts - _lineVolts) * _laser.MhzPerVolt) + _target.FrequencyMHz - line.FrequencyMHz) / HalfWidthMHz;
        return (line == _target ? 2 : line.Strength) * x / Math.Pow(1 + (x * x), 2);
    });
}
