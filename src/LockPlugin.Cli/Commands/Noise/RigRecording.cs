using System.Text.Json.Nodes;
using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.Noise;
using MathNet.Numerics.Statistics;
using Plot = ScottPlot.Plot;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>
/// Records a rig's error signal between two proofs of its lock, since off the line the signal means nothing.
/// </summary>
internal static class RigRecording
{
    private const int MaxFrames = 32;

    /// <summary>With an rms above this share of the line's height, the error's peaks reach its lobes.</summary>
    private const double StraightShare = 1 / 3.0;

    public static INoiseReport Take(Rig rig, double sampleRateHz, int samples, CancellationToken cancellation)
    {
        if (rig.Lasers is not [LockStep step])
        {
            throw new SettingsException(
                $"Choose one with --laser: {string.Join(", ", rig.Lasers.Select(laser => laser.Name))}.");
        }

        LaserDevices devices = rig.DevicesOf(step.Name);
        IErrorRecorder recorder = devices.Scanner as IErrorRecorder ?? devices.Servo as IErrorRecorder
            ?? throw new SettingsException(
                $"The driver of {step.Name} cannot record the error signal. Save it from an oscilloscope, " +
                "and give that file.");

        // A simulated laser starts unlocked in each process. A real one is never moved.
        bool simulated = devices.Scanner is ISimulatedDevice;
        LockResult before = simulated ? step.EnsureLocked(null, cancellation) : step.Check(null, cancellation);
        if (!before.Locked)
        {
            return new Unlocked(before, "Lock it with `lockplugin lock` first.");
        }

        ErrorRecording[] frames = Record(recorder, sampleRateHz, samples, cancellation);
        LockResult after = step.Check(null, cancellation);
        if (!after.Locked || step.Memory is not { } memory)
        {
            return new Unlocked(after, "The lock did not outlast the recording.");
        }

        double rmsVolts = frames.SelectMany(frame => frame.ErrorVolts).StandardDeviation();
        string[] notes = rmsVolts > StraightShare * memory.HeightVolts
            ? ["The error leaves the straight part of the slope, so these figures are too low."]
            : [];
        return new ErrorSignalReport(
            simulated ? $"{step.Name} (simulated)" : step.Name,
            frames,
            Math.Abs(memory.SlopeVoltsPerVolt * memory.RecentSlopeRatio / memory.MhzPerVolt),
            notes);
    }

    /// <summary>A device that gives only short frames, as a DigiLock does, is asked again.</summary>
    private static ErrorRecording[] Record(
        IErrorRecorder recorder, double rateHz, int samples, CancellationToken cancellation)
    {
        ErrorRecording first = recorder.RecordError(rateHz, samples, cancellation);
        int length = first.ErrorVolts.Length;
        int more = length < Periodogram.MinSamples ? 0 : Math.Clamp(samples / length, 1, MaxFrames) - 1;
        ErrorRecording[] frames =
            [first, .. Enumerable.Range(0, more).Select(_ => recorder.RecordError(rateHz, samples, cancellation))];
        bool IsSound(ErrorRecording frame) => frame.ErrorVolts.Length == length
            && frame.SampleRateHz == first.SampleRateHz && frame.ErrorVolts.All(double.IsFinite);
        bool usable = length >= Periodogram.MinSamples && first.SampleRateHz is > 0 and < double.MaxValue;
        return usable && frames.All(IsSound)
            ? frames
            : throw new DeviceException(
                "The recorded error signal is too short or uneven, or holds values that are not numbers.");
    }

    private sealed class Unlocked(LockResult result, string advice) : INoiseReport
    {
        public bool Measured => false;

        public IEnumerable<string> Summary() => [$"{result.Laser} is not locked. {result.Message}", advice];

        public JsonObject Figures() => new() { ["outcome"] = WireNames.Of(result.Outcome) };

        public Plot? Panel() => null;
    }
}
