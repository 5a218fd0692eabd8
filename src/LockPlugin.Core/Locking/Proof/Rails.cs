using static System.FormattableString;

namespace LockPlugin.Locking;

/// <summary>How far the actuator can go: to the voltage limits, and no further than the servo can pull it.</summary>
internal static class Rails
{
    private const double RecenterAtShareOfServoRange = 0.7;
    private const double WarnWithinShareOfLimits = 0.03;

    /// <summary>The test that the actuator has room, on both sides, for the servo to act.</summary>
    public static Evidence Test(LaserSettings laser, LockMemory memory, double actuatorVolts)
    {
        double reachVolts = laser.ServoRangeVolts ?? double.PositiveInfinity;
        double roomVolts = Math.Min(memory.WidthVolts / 4, reachVolts / 10);
        return new Evidence(
            EvidenceKind.Rails,
            actuatorVolts,
            Math.Max(laser.MinVolts, memory.OffsetVolts - reachVolts) + roomVolts,
            Math.Min(laser.MaxVolts, memory.OffsetVolts + reachVolts) - roomVolts);
    }

    public static bool NeedsRecentering(LaserSettings laser, LockMemory memory) =>
        Math.Abs(memory.ActuatorVolts - memory.OffsetVolts) > RecenterAtShareOfServoRange * laser.ServoRangeVolts;

    /// <summary>A warning if the actuator is close to a rail.</summary>
    public static string? Warning(LaserSettings laser, LockMemory memory)
    {
        double volts = memory.ActuatorVolts;
        double closeVolts = WarnWithinShareOfLimits * (laser.MaxVolts - laser.MinVolts);
        if (volts < laser.MinVolts + closeVolts || volts > laser.MaxVolts - closeVolts)
        {
            string limit = volts < laser.MinVolts + closeVolts ? "min_volts" : "max_volts";
            return Invariant(
                $"The actuator is at {volts:F3} V, close to {limit}. Retune the laser's current or temperature.");
        }

        return NeedsRecentering(laser, memory)
            ? Invariant($"The servo is pulling by {volts - memory.OffsetVolts:F3} V, close to its rail.")
            : null;
    }
}
