using LockPlugin.Daqmx.Native;
using LockPlugin.Devices;

namespace LockPlugin.Daqmx;

/// <summary>
/// Readings and recordings on the card's own input clock. Each has a task of its own, so none is stale.
/// </summary>
internal sealed class AnalogInputs(DaqmxSystem system)
{
    // Slow enough for a multiplexed card to settle between channels.
    private const double ReadingRateHz = 10_000;

    // The fewest that a timed task takes, and a bound on memory.
    private const int FewestSamples = 2;
    private const int MostSamples = 1 << 24;

    public double FastestHz(InputChannel[] inputs) =>
        system.FastestInputHz(ChannelName.CardOf(inputs[0].Name), inputs.Length);

    /// <summary>Each input's mean over the given time.</summary>
    public double[] MeanVolts(InputChannel[] inputs, double seconds, CancellationToken cancellationToken)
    {
        double rateHz = Math.Min(ReadingRateHz, FastestHz(inputs));
        double[][] volts = Acquire(inputs, rateHz, (int)Math.Round(rateHz * seconds), cancellationToken).Volts;
        return [.. volts.Select(Enumerable.Average)];
    }

    public ErrorRecording Record(InputChannel input, double rateHz, int samples, CancellationToken cancellationToken)
    {
        (double[][] volts, double usedHz) =
            Acquire([input], Math.Min(rateHz, FastestHz([input])), samples, cancellationToken);
        return new(volts[0], usedHz);
    }

    private (double[][] Volts, double RateHz) Acquire(
        InputChannel[] inputs, double rateHz, int samples, CancellationToken cancellationToken)
    {
        samples = Math.Max(FewestSamples, Math.Min(MostSamples, samples));
        using var task = DaqmxTask.ForInputs(system, inputs);
        task.SetTiming("", rateHz, samples);
        task.Start();
        return (task.Read(samples, cancellationToken), task.RateHz);
    }
}
