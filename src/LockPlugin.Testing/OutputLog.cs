using LockPlugin.Devices;
using static System.FormattableString;

namespace LockPlugin.Testing;

/// <summary>Watches the voltages that a driver commands of a fake instrument. Thread-safe.</summary>
/// <param name="limits">The laser's limits.</param>
/// <param name="startVolts">Where the output is at first. From outside the range, it may only head in.</param>
public sealed class OutputLog(ActuatorLimits limits, double startVolts)
{
    // Software moves an output in steps. One step may use up this much time at the slew limit.
    private const double LongestStepSeconds = 0.025;

    // Instruments round what they are sent.
    private const double RoundingVolts = 1e-5;

    private readonly object _gate = new();
    private double _seconds = double.NegativeInfinity;
    private double _allowedVolts;

    /// <summary>The latest voltage.</summary>
    public double Volts { get; private set; } = startVolts;

    /// <summary>How often the voltage has changed.</summary>
    public long Changes { get; private set; }

    /// <summary>The first breach of the range or of the slew limit, or null if there was none.</summary>
    public string? Breach { get; private set; }

    /// <summary>Notes that the output was set. Call it for every write, and every sample of a hardware ramp.</summary>
    /// <param name="seconds">When, on the driver's clock.</param>
    /// <param name="volts">To what.</param>
    public void Record(double seconds, double volts)
    {
        lock (_gate)
        {
            double stepVolts = Math.Abs(volts - Volts);
            double earnedVolts = (seconds - _seconds) * limits.MaxSlewVoltsPerSecond;
            _allowedVolts = Math.Min(_allowedVolts + earnedVolts, LongestStepSeconds * limits.MaxSlewVoltsPerSecond);
            _allowedVolts -= stepVolts;
            CheckRange(volts);
            if (_allowedVolts < -RoundingVolts)
            {
                Breach ??= Invariant(
                    $"The output went from {Volts} to {volts} V faster than {limits.MaxSlewVoltsPerSecond} V/s.");
            }

            Changes += stepVolts > RoundingVolts ? 1 : 0;
            (_seconds, Volts) = (seconds, volts);
        }
    }

    /// <summary>
    /// Notes where a hardware servo has left the output. That is no command, so it has no slew limit.
    /// </summary>
    public void RecordServo(double volts)
    {
        lock (_gate)
        {
            CheckRange(volts);
            Volts = volts;
        }
    }

    private void CheckRange(double volts)
    {
        if (!(Excess(volts) <= Excess(Volts) + RoundingVolts))
        {
            Breach ??= Invariant($"The output went to {volts} V, outside {limits.MinVolts} to {limits.MaxVolts} V.");
        }
    }

    private double Excess(double volts) => Math.Abs(volts - limits.Clamp(volts));
}
