using System.Text.Json.Nodes;
using LockPlugin.Cli.Plots;
using LockPlugin.Devices;
using LockPlugin.Noise;
using ScottPlot;
using static LockPlugin.Cli.Plots.NoisePlot;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>The frequency noise that an error signal shows from inside the loop.</summary>
internal sealed class ErrorSignalReport(string source, ErrorRecording[] frames, double voltsPerMHz, string[] notes)
    : INoiseReport
{
    private readonly FrequencyNoise _noise = FrequencyNoise.Mean(
        [.. frames.Select(frame => FrequencyNoise.Measure(frame.ErrorVolts, frame.SampleRateHz, 1e6 / voltsPerMHz))]);

    private readonly int _samples = frames.Sum(frame => frame.ErrorVolts.Length);

    public bool Measured => true;

    public IEnumerable<string> Summary()
    {
        yield return $"{source}: {_samples} samples at {Hz(frames[0].SampleRateHz)}, slope {voltsPerMHz:G3} V/MHz.";
        string width = _noise.BetaLinewidthHz > 0
            ? $"in-loop linewidth {Hz(_noise.BetaLinewidthHz)}"
            : "all of it too weak to broaden the line";
        yield return $"From {Hz(_noise.LowHz)} to {Hz(_noise.HighHz)}: "
            + $"frequency noise {Hz(_noise.RmsHz)} rms, {width}.";
        if (_noise.IsCutShort)
        {
            yield return "The noise still broadens the line at the top of that band, " +
                "so faster noise would add width. Sample faster.";
        }

        yield return "In-loop figures include detector noise, and miss what the loop writes onto the laser. " +
            "A beat note shows the true width.";
        foreach (string note in notes)
        {
            yield return note;
        }
    }

    public JsonObject Figures() => new()
    {
        ["samples"] = _samples,
        ["sampleRateHz"] = frames[0].SampleRateHz,
        ["voltsPerMHz"] = voltsPerMHz,
        ["lowHz"] = _noise.LowHz,
        ["highHz"] = _noise.HighHz,
        ["rmsHz"] = _noise.RmsHz,
        ["inLoopLinewidthHz"] = _noise.BetaLinewidthHz,
        ["limitedByBandwidth"] = _noise.IsCutShort,
        ["spectrum"] = new JsonObject
        {
            ["hz"] = new JsonArray([.. _noise.Bands.Select(band => (JsonNode)band.CenterHz)]),
            ["hz2PerHz"] = new JsonArray([.. _noise.Bands.Select(band => (JsonNode)band.Hz2PerHz)]),
        },
    };

    public Plot Panel() => NoisePlot.Densities(
        $"{source}: in-loop linewidth {Hz(_noise.BetaLinewidthHz)}, from {Hz(_noise.LowHz)} to {Hz(_noise.HighHz)}",
        ("error signal", _noise));
}
