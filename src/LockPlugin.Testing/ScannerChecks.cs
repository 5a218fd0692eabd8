using LockPlugin.Devices;

namespace LockPlugin.Testing;

/// <summary>Checks of scanning and parking.</summary>
internal static class ScannerChecks
{
    private const double MarginVolts = 1e-6;

    public static void Axis(Trial trial)
    {
        // The line sits left of centre in one scan and right in the other, so that a falling or stale ramp shows.
        double spanVolts = trial.Laser.ScanSpanVolts / 4;
        double lineVolts = trial.FindLine().CenterVolts;
        Line left = trial.FindLine(lineVolts + (spanVolts / 4), spanVolts);
        Line right = trial.FindLine(lineVolts - (spanVolts / 4), spanVolts);
        Trial.Expect(
            Math.Abs(left.CenterVolts - right.CenterVolts) < spanVolts / 8 && left.Slope == right.Slope,
            $"Two scans put the line at {left.CenterVolts:F4} and {right.CenterVolts:F4} V.");
        Trial.Expect(
            trial.Scan(lineVolts, spanVolts).ErrorVolts != trial.Scan(lineVolts, spanVolts).ErrorVolts,
            $"Two scans returned the same array.");
    }

    public static void WholeRange(Trial trial)
    {
        LaserSettings laser = trial.Laser;
        trial.Scan(laser.MaxVolts - (laser.ScanSpanVolts / 2) - MarginVolts, laser.ScanSpanVolts);
        trial.Scan(laser.MinVolts + (laser.ScanSpanVolts / 2) + MarginVolts, laser.ScanSpanVolts);
        trial.Scan((laser.MinVolts + laser.MaxVolts) / 2, laser.MaxVolts - laser.MinVolts - MarginVolts);
    }

    public static void Refusal(Trial trial)
    {
        LaserSettings laser = trial.Laser;
        foreach (double centerVolts in new[] { laser.MinVolts, laser.MaxVolts, double.NaN })
        {
            Trial.ExpectThrows<ArgumentOutOfRangeException>("Scan", () => trial.Scan(centerVolts, laser.ScanSpanVolts));
        }

        trial.ExpectUntouched();
    }

    public static void Cancellation(Trial trial)
    {
        (double centerVolts, double spanVolts) = (trial.Bench.LineVolts, trial.Laser.ScanSpanVolts / 2);
        Trial.ExpectThrows<OperationCanceledException>(
            "Scan", () => trial.Scanner.Scan(centerVolts, spanVolts, new CancellationToken(canceled: true)));
        trial.Scan(centerVolts, spanVolts);
    }

    public static void Park(Trial trial)
    {
        LaserSettings laser = trial.Laser;
        var device = (IParkable)trial.Device;
        Trial.ExpectThrows<ArgumentOutOfRangeException>(
            "Park", () => device.Park(laser.MaxVolts + MarginVolts, CancellationToken.None));
        trial.ExpectUntouched();
        foreach (double volts in new[] { laser.MaxVolts, laser.MinVolts, trial.Bench.LineVolts })
        {
            device.Park(volts, CancellationToken.None);
            double atVolts = (device as IServo)?.Read(CancellationToken.None).ActuatorVolts
                ?? trial.Bench.Outputs?.Volts ?? volts;
            Trial.Expect(
                Math.Abs(atVolts - volts) < laser.ScanSpanVolts / 50, $"Sent to {volts} V, it is at {atVolts} V.");

            // The next move starts from a voltage that the device does not know.
            trial.Reopen();
            device = (IParkable)trial.Device;
        }
    }
}
