using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Simulation;

/// <summary>Simulated lasers in known states.</summary>
internal static class Simulated
{
    /// <summary>
    /// An apparatus with no flaws and the target at 3.2 V, to which a test adds the one that it studies.
    /// </summary>
    public static SimulatedLaser Ideal(Action<SimulationOptions> change = null, LaserSettings settings = null)
    {
        var options = new SimulationOptions
        {
            TargetVolts = 3.2,
            TuningSign = 1,
            Polarity = 1,
            TuningError = 0,
            Curvature = 0,
            Hysteresis = 0,
            Creep = 0,
            Ringing = 0,
            ThermalSwingMHz = 0,
            WanderMHz = 0,
            JitterMHz = 0,
            PowerSlope = 0,
            LobeRatio = 1,
            OffsetVolts = 0,
            NoiseVolts = 0,
            EtalonVolts = 0,
        };
        change?.Invoke(options);
        return new(settings ?? new(), options);
    }

    /// <summary>Closes the loop on the target, with the truth's help.</summary>
    public static SimulatedLaser Locked(this SimulatedLaser laser)
    {
        SimulationTruth truth = laser.Truth;
        laser.Faults.MoveTargetTo(truth.ActuatorVolts);
        double setpointVolts = laser.RecordError(1000, 100, default).ErrorVolts.Average();
        laser.Engage(truth.ActuatorVolts, setpointVolts, truth.Polarity * Math.Sign(truth.MhzPerVolt), default);
        return laser.After(0.05);
    }

    public static SimulatedLaser After(this SimulatedLaser laser, double seconds)
    {
        laser.Clock.Sleep(seconds, default);
        return laser;
    }

    /// <summary>The usual scan around the middle of the range.</summary>
    public static double[] Trace(this SimulatedLaser laser) => laser.Scan(3.2, 1.07, default).ErrorVolts;

    /// <summary>Half of peak to peak within 15 MHz of a detuning.</summary>
    public static double HeightAt(this SimulatedLaser laser, double detuningMHz)
    {
        double[] volts = laser.Scan(3.2 + (detuningMHz / 516), 30.0 / 516, default).ErrorVolts;
        return (volts.Max() - volts.Min()) / 2;
    }
}
