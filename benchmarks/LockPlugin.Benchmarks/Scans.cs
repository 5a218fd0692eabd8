using LockPlugin.Simulation;

namespace LockPlugin.Benchmarks;

/// <summary>Simulated input for the benchmarks.</summary>
internal static class Scans
{
    /// <summary>
    /// A scan with the three strong lines of 87Rb D2 F=2 in its middle, from a laser that tunes upwards.
    /// </summary>
    public static double[] OfTarget(int seed, double spanMHz, SimulationOptions options)
    {
        const double CenterVolts = 3.2, TargetFromMiddleMHz = 106;
        var settings = new LaserSettings { Seed = seed };
        (options.TuningSign, options.TargetVolts) = (1, CenterVolts + (TargetFromMiddleMHz / settings.MhzPerVolt));
        using var laser = new SimulatedLaser(settings, options);
        return laser.Scan(CenterVolts, spanMHz / settings.MhzPerVolt, CancellationToken.None).ErrorVolts;
    }
}
