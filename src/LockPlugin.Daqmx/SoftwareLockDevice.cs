using LockPlugin.Daqmx.Native;
using LockPlugin.Devices;

namespace LockPlugin.Daqmx;

/// <summary>
/// A card that holds the lock itself, by a slow integrator in this process. Opening it leaves the output put.
/// </summary>
internal sealed class SoftwareLockDevice(DriverContext context, Func<string, object> gateOf, Repeater repeat)
    : DaqmxScanner(context, gateOf), IHostedServo
{
    // However long the period, one step is no more than this much time at the slew limit.
    private const double LongestStepSeconds = 0.02;

    private readonly double _gainPerSecond = context.Settings.GetNumber("integrator_gain_per_second", 1e-6, 1e3);
    private readonly double _periodSeconds = context.Settings.GetNumber("loop_seconds", 0.002, 1, 0.02);
    private double _setpointVolts;
    private Loop? _loop;

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken)
    {
        SetPoint.Require(setpointVolts);
        lock (Gate)
        {
            Park(offsetVolts, cancellationToken);
            double rangeVolts = Context.Laser.ServoRangeVolts ?? double.PositiveInfinity;
            ActuatorLimits rails = Limits with
            {
                MinVolts = Limits.Clamp(offsetVolts - rangeVolts),
                MaxVolts = Limits.Clamp(offsetVolts + rangeVolts),
            };
            var loop = new Loop(rails, Math.Sign(slope)) { Volts = offsetVolts };
            (_setpointVolts, _loop) = (setpointVolts, loop);
            repeat(() => Tick(loop), _periodSeconds, Context.Clock);
        }
    }

    public void SetSetpoint(double volts, CancellationToken cancellationToken)
    {
        SetPoint.Require(volts);
        lock (Gate)
        {
            _setpointVolts = volts;
        }
    }

    public ServoReading Read(CancellationToken cancellationToken)
    {
        lock (Gate)
        {
            return _loop?.Fault is { } fault
                ? throw new DeviceException($"The software loop is stalled. {fault.Message}", fault)
                : ReadSignals(null, 0, cancellationToken) with { LoopOpen = _loop is null };
        }
    }

    public void Release(CancellationToken cancellationToken) => StopLoop();

    public void StopLoop()
    {
        lock (Gate)
        {
            OpenLoop();
        }
    }

    public override void Dispose()
    {
        StopLoop();
        base.Dispose();
    }

    protected override void OpenLoop() => _loop = null;

    private bool Tick(Loop loop)
    {
        lock (Gate)
        {
            if (_loop != loop)
            {
                return false;
            }

            try
            {
                Integrate(loop);
                loop.Fault = null;
            }
            catch (Exception error)
            {
                // Nothing may escape a background thread. The output holds, and the card may be free again next time.
                loop.Fault = error;
            }

            return true;
        }
    }

    // The period stands for the time since the last step, so that a pause is not made up for by a leap.
    private void Integrate(Loop loop)
    {
        double errorVolts = Inputs.MeanVolts([Settings.Error], _periodSeconds / 4, CancellationToken.None)[0];
        double stepVolts = -loop.Slope * _gainPerSecond * _periodSeconds * (errorVolts - _setpointVolts);
        double largestVolts = Limits.MaxSlewVoltsPerSecond * Math.Min(_periodSeconds, LongestStepSeconds);
        double volts = loop.Rails.Clamp(loop.Volts + Math.Max(-largestVolts, Math.Min(largestVolts, stepVolts)));
        using DaqmxTask task = Output.Open(volts);
        Output.Write(task, volts);
        loop.Volts = volts;
    }

    private sealed class Loop(ActuatorLimits rails, int slope)
    {
        public ActuatorLimits Rails => rails;

        public int Slope => slope;

        public double Volts { get; set; }

        public Exception? Fault { get; set; }
    }
}
