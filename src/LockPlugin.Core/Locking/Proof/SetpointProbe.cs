using LockPlugin.Devices;

namespace LockPlugin.Locking;

/// <summary>
/// Steps the set point up and down by a fraction of the line's height. The error follows only in a closed loop on a
/// line, and the distance that the actuator moves gives that line's slope. Disposing puts the set point back.
/// </summary>
internal sealed class SetpointProbe(GuardedLaser laser, LockMemory line, Call call) : IDisposable
{
    // Moves the laser by a fifteenth of the line's width, and stays on the line even at a third of the power.
    public const double StepShareOfHeight = 0.25;

    private readonly double _stepVolts = StepShareOfHeight * line.HeightVolts;
    private readonly RunningMean _errorSwing = new();
    private readonly RunningMean _actuatorSwing = new();
    private int _side;

    public int Cycles => _errorSwing.Count;

    /// <summary>The share of the set point's swing that the error followed.</summary>
    public double Follow => _errorSwing.Mean / (2 * _stepVolts);

    public double FollowError => ErrorNoiseVolts / Math.Sqrt(Cycles) / (2 * _stepVolts);

    /// <summary>The remembered slope over the measured one. Unlike its inverse, it is normally distributed.</summary>
    public double InverseSlopeRatio => line.SlopeVoltsPerVolt * _actuatorSwing.Mean / (2 * _stepVolts);

    public double InverseSlopeRatioError =>
        Math.Abs(line.SlopeVoltsPerVolt) * ActuatorNoiseVolts / Math.Sqrt(Cycles) / (2 * _stepVolts);

    /// <summary>Capped, so that an actuator that stood still gives a number that JSON can hold.</summary>
    public double SlopeRatio => Math.Abs(InverseSlopeRatio) < 1e-6 ? 1e6 : 1 / InverseSlopeRatio;

    // A cycle's swing, half the sum of four readings, scatters as much as one reading does. A few cycles cannot
    // measure that, so the figure from when the lock was made is the floor.
    public double ErrorNoiseVolts => Math.Max(line.ErrorNoiseVolts, _errorSwing.Deviation);

    public double ActuatorNoiseVolts => Math.Max(line.ActuatorNoiseVolts, _actuatorSwing.Deviation);

    /// <summary>Reads up, down, down, up, which cancels a steady drift.</summary>
    public void Cycle()
    {
        (ServoReading a, ServoReading b, ServoReading c, ServoReading d) =
            (ReadAt(1), ReadAt(-1), ReadAt(-1), ReadAt(1));
        _errorSwing.Add((a.ErrorVolts - b.ErrorVolts - c.ErrorVolts + d.ErrorVolts) / 2);
        _actuatorSwing.Add((a.ActuatorVolts - b.ActuatorVolts - c.ActuatorVolts + d.ActuatorVolts) / 2);
    }

    /// <summary>Ends a probe that went well. A fault here is the call's fault, since the laser is off centre.</summary>
    public void Finish()
    {
        laser.SetSetpoint(line.SetpointVolts, call);
        _side = 0;
        laser.Wait(laser.Settings.ServoSettleSeconds, call);
    }

    public void Dispose()
    {
        if (_side != 0)
        {
            CleanUp.Run(() => laser.SetSetpoint(line.SetpointVolts, null), "The set point could not be put back", call);
        }
    }

    private ServoReading ReadAt(int wantedSide)
    {
        if (_side != wantedSide)
        {
            _side = wantedSide;
            laser.SetSetpoint(line.SetpointVolts + (_side * _stepVolts), call);
        }

        laser.Wait(laser.Settings.ServoSettleSeconds, call);
        return laser.Read(call);
    }
}
