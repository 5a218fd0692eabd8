using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.Signals;
using static System.FormattableString;

namespace LockPlugin.Cli.Doctor;

/// <summary>Overlapping scans of a laser's whole range, and whether they show anything to lock to.</summary>
internal sealed class Survey(IReadOnlyList<Survey.Stretch> stretches)
{
    private const double Overlap = 0.15;
    private const int MostScans = 100;

    // Noise alone spans about 8 times its rms in a few thousand samples, and more if it is correlated.
    private const double LeastHeightInNoise = 20;

    // A noisy signal hardly ever repeats its very highest or lowest value.
    private const int ClippedSamples = 8;

    public IReadOnlyList<Stretch> Stretches => stretches;

    /// <summary>Opens the loop, scans, and parks the actuator where it was.</summary>
    public static Survey Take(LaserSettings laser, LaserDevices devices, CancellationToken cancellationToken)
    {
        var limits = ActuatorLimits.Of(laser);
        double startVolts = limits.Clamp(devices.Servo.Read(cancellationToken).ActuatorVolts);

        // The margin keeps rounding from pushing an edge past a limit.
        double rangeVolts = (laser.MaxVolts - laser.MinVolts) * (1 - 1e-6);
        double middleVolts = (laser.MinVolts + laser.MaxVolts) / 2;
        double spanVolts = Math.Clamp(laser.ScanSpanVolts, rangeVolts / MostScans, rangeVolts);
        int steps = (int)Math.Ceiling((rangeVolts - spanVolts) / (spanVolts * (1 - Overlap)));
        devices.Servo.Release(cancellationToken);
        var stretches = new List<Stretch>();
        for (int step = 0; step <= steps; step++)
        {
            double centerVolts = middleVolts + ((rangeVolts - spanVolts) * (((double)step / Math.Max(1, steps)) - 0.5));
            ScanData scan = devices.Scanner.Scan(centerVolts, spanVolts, cancellationToken);
            stretches.Add(new(centerVolts, spanVolts, scan.ErrorVolts));
        }

        (devices.Scanner as IParkable)?.Park(startVolts, cancellationToken);
        return new(stretches);
    }

    public IEnumerable<Finding> Judge()
    {
        Stretch best = stretches.MaxBy(stretch => stretch.HeightVolts)!;
        double[] error = best.ErrorVolts;
        (double lowVolts, double highVolts) = (error.Min(), error.Max());
        int low = Array.IndexOf(error, lowVolts), high = Array.IndexOf(error, highVolts);
        double noiseVolts = Robust.SigmaFromBends(error);
        if (!(best.HeightVolts > LeastHeightInNoise * noiseVolts))
        {
            yield return new(
                "scan",
                false,
                Invariant($"{stretches.Count} scans show nothing above noise of {noiseVolts:G2} V. Check the beams, ")
                + "the photodiode, the piezo's cable, and that the laser is near the line.");
            yield break;
        }

        double slope = best.HeightVolts / ((high - low) * best.VoltsPerSample);
        yield return new(
            "scan",
            true,
            Invariant($"The largest feature is at {best.VoltsAt((low + high) / 2.0):F3} V: {best.HeightVolts:G3} V ")
            + Invariant($"high, with a mean slope of {slope:G3} V/V, in noise of {noiseVolts:G2} V. ")
            + "The loop is now open.");
        bool clipped = new[] { lowVolts, highVolts }.Any(end => error.Count(volts => volts == end) >= ClippedSamples);
        yield return new("clipping", !clipped, clipped
            ? Invariant($"The signal is flat at {lowVolts:G4} or {highVolts:G4} V. Lower its gain.")
            : Invariant($"None between {lowVolts:G3} and {highVolts:G3} V."));
    }

    internal sealed record Stretch(double CenterVolts, double SpanVolts, double[] ErrorVolts)
    {
        public double HeightVolts => ErrorVolts.Max() - ErrorVolts.Min();

        public double VoltsPerSample => SpanVolts / (ErrorVolts.Length - 1);

        public double VoltsAt(double sample) => CenterVolts - (SpanVolts / 2) + (sample * VoltsPerSample);
    }
}
