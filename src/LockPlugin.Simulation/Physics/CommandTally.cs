using LockPlugin.Devices;

namespace LockPlugin.Simulation.Physics;

/// <summary>Keeps count of what was commanded, and of what went past the limits.</summary>
internal sealed class CommandTally(ActuatorLimits limits, double startVolts)
{
    // Allows for a converter's rounding of each step.
    private const double SlewSlack = 1.01;

    public ActuatorLimits Limits => limits;

    /// <summary>The counts so far; the rest of the truth is not filled in.</summary>
    public SimulationTruth Record { get; } = new() { LowestVolts = startVolts, HighestVolts = startVolts };

    /// <summary>Notes one command by its extreme voltages and its fastest move.</summary>
    public void Note(double lowVolts, double highVolts, double slewVoltsPerSecond)
    {
        Record.Writes++;
        Record.LowestVolts = Math.Min(Record.LowestVolts, lowVolts);
        Record.HighestVolts = Math.Max(Record.HighestVolts, highVolts);
        Record.FastestSlewVoltsPerSecond = Math.Max(Record.FastestSlewVoltsPerSecond, slewVoltsPerSecond);
        bool inside = lowVolts >= limits.MinVolts && highVolts <= limits.MaxVolts
            && slewVoltsPerSecond <= SlewSlack * limits.MaxSlewVoltsPerSecond;
        Record.LimitViolations += inside ? 0 : 1;
    }
}
