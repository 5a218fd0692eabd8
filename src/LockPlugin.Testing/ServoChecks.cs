using LockPlugin.Devices;

namespace LockPlugin.Testing;

/// <summary>Checks of the servo, by the same set-point steps that prove a lock.</summary>
internal static class ServoChecks
{
    // Of the line's peak-to-peak height: well inside the slope, and well above the noise.
    private const double StepFraction = 0.15;

    // Readings are averaged, but the first after a step must already be right.
    private const int Steps = 4;

    // Narrowing in stages keeps the line in view while the piezo's hysteresis dies down.
    private static readonly double[] ZoomWidths = [12, 6, 3];

    public static void Refusal(Trial trial)
    {
        foreach (double volts in new[] { trial.Laser.MinVolts - 1e-3, trial.Laser.MaxVolts + 1e-3, double.NaN })
        {
            Trial.ExpectThrows<ArgumentOutOfRangeException>(
                "Engage", () => trial.Servo.Engage(volts, 0, 1, CancellationToken.None));
        }

        trial.ExpectUntouched();
    }

    public static void OpenLoop(Trial trial)
    {
        trial.Servo.Release(CancellationToken.None);
        trial.Servo.Release(CancellationToken.None);
        ServoReading reading = StepTo(trial, 0.1);
        Trial.ExpectSamples([reading.ErrorVolts, reading.ActuatorVolts, reading.MonitorVolts ?? 0]);
        trial.ExpectUntouched();
    }

    public static void ClosedLoop(Trial trial)
    {
        Line line = Lock(trial);
        ExpectLocked(trial, line);
        trial.Servo.Release(CancellationToken.None);
        double following = Probe(trial, line).Following;
        Trial.Expect(following < 0.5, $"After Release, the error still follows {following:P0} of a step.");
    }

    public static void Adoption(Trial trial)
    {
        Line line = Lock(trial);
        trial.Reopen();
        if (trial.Bench.LockOutlivesDevice)
        {
            ExpectLocked(trial, line);
        }

        trial.Servo.Release(CancellationToken.None);
        trial.Scan(line.CenterVolts, line.WidthVolts * ZoomWidths[0]);
    }

    private static Line Lock(Trial trial)
    {
        Line line = trial.FindLine();
        foreach (double widths in ZoomWidths)
        {
            line = trial.FindLine(line.CenterVolts, Math.Min(line.WidthVolts * widths, trial.Laser.ScanSpanVolts / 4));
        }

        trial.Servo.Engage(line.CenterVolts, line.MiddleErrorVolts, line.Slope, CancellationToken.None);
        trial.Wait(trial.Laser.SettleSeconds);
        return line;
    }

    private static void ExpectLocked(Trial trial, Line line)
    {
        (double following, double movedVolts, double atVolts) = Probe(trial, line);
        Trial.Expect(Math.Abs(following - 1) < 0.3, $"The error follows {following:P0} of a set-point step.");
        Trial.Expect(Math.Sign(movedVolts) == line.Slope, $"The actuator moves {movedVolts} V, against the slope.");
        Trial.Expect(
            Math.Abs(atVolts - line.CenterVolts) < line.WidthVolts * 2,
            $"The actuator reads {atVolts:F4} V, but scans show the line at {line.CenterVolts:F4} V.");
    }

    private static (double Following, double MovedVolts, double AtVolts) Probe(Trial trial, Line line)
    {
        double stepVolts = line.HeightVolts * StepFraction;
        (double following, double movedVolts, double atVolts) = (0, 0, 0);
        for (int step = 0; step < Steps; step++)
        {
            // Up, down, down, up: a steady drift cancels.
            int sign = step is 0 or Steps - 1 ? 1 : -1;
            ServoReading reading = StepTo(trial, line.MiddleErrorVolts + (sign * stepVolts));
            following += sign * reading.ErrorVolts / stepVolts / Steps;
            movedVolts += sign * reading.ActuatorVolts / Steps;
            atVolts += reading.ActuatorVolts / Steps;
        }

        return (following, movedVolts, atVolts);
    }

    private static ServoReading StepTo(Trial trial, double setpointVolts)
    {
        trial.Servo.SetSetpoint(setpointVolts, CancellationToken.None);
        trial.Wait(trial.Laser.ServoSettleSeconds);
        return trial.Servo.Read(CancellationToken.None);
    }
}
