using static System.FormattableString;

namespace LockPlugin.Devices;

/// <summary>The range and slew rate that every actuator command keeps to.</summary>
/// <param name="MinVolts">The lowest voltage, included.</param>
/// <param name="MaxVolts">The highest voltage, included.</param>
/// <param name="MaxSlewVoltsPerSecond">The fastest move.</param>
public sealed record ActuatorLimits(double MinVolts, double MaxVolts, double MaxSlewVoltsPerSecond)
{
    /// <summary>A laser's limits.</summary>
    public static ActuatorLimits Of(LaserSettings laser) =>
        new(laser.MinVolts, laser.MaxVolts, laser.MaxSlewVoltsPerSecond);

    /// <summary>The nearest voltage inside the range.</summary>
    public double Clamp(double volts) => Math.Min(MaxVolts, Math.Max(MinVolts, volts));

    /// <summary>Refuses a voltage outside the range, or NaN.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside.</exception>
    public void Require(double volts)
    {
        if (!(volts >= MinVolts && volts <= MaxVolts))
        {
            throw new ArgumentOutOfRangeException(
                nameof(volts), Invariant($"{volts} V is outside the limits of {MinVolts} to {MaxVolts} V."));
        }
    }

    /// <summary>Refuses a scan with no width, or with an edge outside the range.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is such a scan.</exception>
    public void RequireScan(double centerVolts, double spanVolts)
    {
        if (!(spanVolts > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(spanVolts), Invariant($"A scan cannot span {spanVolts} V."));
        }

        Require(centerVolts - (spanVolts / 2));
        Require(centerVolts + (spanVolts / 2));
    }

    /// <summary>Moves an output in equal steps, waiting before each, so that it keeps to the slew limit.</summary>
    /// <param name="fromVolts">Where the output is.</param>
    /// <param name="toVolts">Where it must go, inside the range.</param>
    /// <param name="stepSeconds">The longest wait between two writes, which sets the largest step.</param>
    /// <param name="write">Sets the output.</param>
    /// <param name="clock">For the waits.</param>
    /// <param name="cancellationToken">Stops the move part of the way.</param>
    public void Move(
        double fromVolts,
        double toVolts,
        double stepSeconds,
        Action<double> write,
        IClock clock,
        CancellationToken cancellationToken)
    {
        Require(toVolts);
        double seconds = Math.Abs(toVolts - fromVolts) / MaxSlewVoltsPerSecond;
        int steps = Math.Max(1, (int)Math.Ceiling(seconds / stepSeconds));
        for (int step = 1; step <= steps; step++)
        {
            clock.Sleep(seconds / steps, cancellationToken);
            write(step == steps ? toVolts : fromVolts + ((toVolts - fromVolts) * step / steps));
        }
    }
}
