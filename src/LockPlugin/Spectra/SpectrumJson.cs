using System.Text.Json;
using System.Text.Json.Nodes;
using LockPlugin.Identification;
using LockPlugin.Traces;

namespace LockPlugin.Spectra;

/// <summary>The JSON form of a reading.</summary>
internal static class SpectrumJson
{
    private static readonly JsonSerializerOptions Options = new() { Encoder = LockResultJson.WriterOptions.Encoder };

    public static string Serialize(SpectrumReading reading) => new JsonObject
    {
        ["status"] = WireNames.Of(reading.Result.Status),
        ["manifolds"] = new JsonArray([.. reading.Result.Manifolds.Select(Of)]),
        ["candidates"] = new JsonArray([.. reading.Result.Candidates.Select(Of)]),
        ["advice"] = reading.Result.Advice,
        ["band"] = reading.Band,
        ["signal"] = WireNames.Of(reading.Signal),
        ["samples"] = reading.Samples.Length,
        ["noiseRms"] = Number(reading.Result.NoiseRms),
        ["column"] = Of(reading.Column),
        ["monitorColumn"] = Of(reading.MonitorColumn),
        ["rampColumn"] = Of(reading.RampColumn),
        ["notes"] = new JsonArray([.. reading.Notes.Select(note => (JsonNode)note)]),
    }.ToJsonString(Options);

    private static JsonObject Of(ManifoldMatch match) => new()
    {
        ["name"] = match.Manifold.Name,
        ["direction"] = match.Direction,
        ["mhzPerSample"] = Number(match.MhzPerSample),
        ["widthMHz"] = Number(match.WidthMHz),
        ["margin"] = Number(match.Margin),
        ["features"] = new JsonArray([.. match.Lines.Select(Of)]),
    };

    private static JsonObject Of(LineMatch line) => new()
    {
        ["name"] = line.Line.Name,
        ["sample"] = Math.Round(line.Sample, 2),
        ["amplitude"] = Number(line.Amplitude),
        ["snr"] = Number(line.Snr),
    };

    private static JsonObject? Of(TraceColumn? column) =>
        column is null ? null : new() { ["number"] = column.Number, ["name"] = column.Name };

    /// <summary>Single precision prints no more digits than were measured. JSON has no infinity.</summary>
    private static float? Number(double value) => Math.Abs(value) <= float.MaxValue ? (float)value : null;
}
