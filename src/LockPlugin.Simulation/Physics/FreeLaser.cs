namespace LockPlugin.Simulation.Physics;

/// <summary>What the laser's frequency does apart from the piezo: drift, wander, jitter and mode hops.</summary>
internal sealed class FreeLaser(SimulationOptions options, Chance chance)
{
    private const double WanderSeconds = 100;
    private const double JitterSeconds = 2e-4;

    private readonly double _swingRadiansPerSecond = chance.Sign() * 2 * Math.PI / chance.Uniform(3000, 7000);
    private readonly Wander _wander = new(options.WanderMHz, WanderSeconds, chance);
    private readonly Wander _jitter = new(options.JitterMHz, JitterSeconds, chance);
    private double _swingRadians;

    /// <summary>The detuning from the target with the piezo at rest in the middle of its range.</summary>
    public double DetuningMHz { get; set; }

    public double DriftMHzPerSecond { get; set; } = options.DriftMHzPerSecond;

    /// <summary>The end of the mode-hop-free range, above which the laser runs on another mode.</summary>
    public (double Volts, double JumpMHz) ModeEdge { get; set; } = (double.PositiveInfinity, 0);

    public double JitterMHz => _jitter.Value;

    /// <summary>How fast the laser can drift, leaving out its random wander.</summary>
    public double SpeedMHzPerSecond =>
        Math.Abs(DriftMHzPerSecond) + (options.ThermalSwingMHz * Math.Abs(_swingRadiansPerSecond));

    public double ModeShiftMHz(double volts) => volts > ModeEdge.Volts ? ModeEdge.JumpMHz : 0;

    public void Advance(double seconds)
    {
        double beforeMHz = _wander.Value + (options.ThermalSwingMHz * Math.Sin(_swingRadians));
        _swingRadians += _swingRadiansPerSecond * seconds;
        double afterMHz = _wander.Advance(seconds) + (options.ThermalSwingMHz * Math.Sin(_swingRadians));
        DetuningMHz += afterMHz - beforeMHz + (DriftMHzPerSecond * seconds);
        _jitter.Advance(seconds);
    }
}
