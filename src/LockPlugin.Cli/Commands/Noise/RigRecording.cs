using System.Text.Json.Nodes;
using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.Noise;
using ScottPlot;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>Records a rig's error signal between two proofs of its lock, since off the line the signal means nothing.</summary>
internal static class RigRecording
{
    public static INoiseReport Take(Rig rig, double sampleRateHz, int samples, CancellationToken cancellation)
    {
        if (rig.Lasers is not [LockStep step])
        {
            throw new SettingsException($"Choose one with --laser: {string.Join(", ", rig.Lasers.Select(laser => laser.Name))}.");
        }

        LaserDevices devices = rig.DevicesOf(step.Name);
        IErrorRecorder recorder = devices.Scanner as IErrorRecorder ?? devices.Servo as IErrorRecorder
            ?? throw new SettingsException(
                $"The driver of {step.Name} cannot record the error signal. Save it from an oscilloscope, and give that file.");

        // A simulated laser starts unlocked in each process. A real one is never moved.
        bool simulated = devices.Scanner is ISimulatedDevice;
        LockResult before = simulated ? step.EnsureLocked(null, cancellation) : step.Check(null, cancellation);
        if (!before.Locked)
        {
            return new Unlocked(before, "Lock it with `lockplugin lock` first.");
        }

        ErrorRecording recording = recorder.RecordError(sampleRateHz, samples, cancellation);
        if (recording.ErrorVolts.Length < Periodogram.MinSamples || !recording.ErrorVolts.All(double.IsFinite)
            || !(recording.SampleRateHz > 0 && double.IsFinite(recording.SampleRateHz)))
        {
            throw new DeviceException($"The recording of {step.Name} is too short, or holds values that are not numbers.");
        }

        LockResult after = step.Check(null, cancellation);
        if (!after.Locked || step.Memory is not { } memory)
        {
            return new Unlocked(after, "The lock did not outlast the recording.");
        }

        double mean = recording.ErrorVolts.Average();
        double rmsVolts = Math.Sqrt(recording.ErrorVolts.Average(volts => (volts - mean) * (volts - mean)));
        return new ErrorSignalReport(
            simulated ? $"{step.Name} (simulated)" : step.Name,
            recording,
            Math.Abs(memory.SlopeVoltsPerVolt * memory.RecentSlopeRatio / memory.MhzPerVolt),
            rmsVolts > memory.HeightVolts / 3 ? ["The error leaves the straight part of the slope, so these figures are too low."] : []);
    }

    private sealed class Unlocked(LockResult result, string advice) : INoiseReport
    {
        public bool Measured => false;

        public IEnumerable<string> Summary() => [$"{result.Laser} is not locked. {result.Message}", advice];

        public JsonObject Figures() => new() { ["outcome"] = WireNames.Of(result.Outcome) };

        public Plot? Panel() => null;
    }
}
