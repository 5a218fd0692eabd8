using LockPlugin.Identification.Patterns;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Names the lines in a trace from the line table alone, with no training trace or calibration.</summary>
public static class ModelIdentifier
{
    private const int FewestSamples = 32;
    private const int MostCandidates = 8;

    /// <summary>Says what a trace shows. Thread-safe, and the same request always gives the same result.</summary>
    /// <exception cref="ArgumentException">The request contradicts itself; the message says how.</exception>
    public static IdentifyResult Identify(IdentifyRequest request)
    {
        Check(request);
        if (request.Samples.Length < FewestSamples)
        {
            return new IdentifyResult(
                IdentifyStatus.None, [], [], [], 0, $"The trace is too short: record at least {FewestSamples} samples.");
        }

        var signal = new ChannelAnalysis(request.Samples, request.Signal, request);
        Channel channel = signal.Channel;
        Feature[] features = [.. signal.Lines().Select(peak => ToFeature(peak, channel))];
        List<ManifoldMatch> sure = [.. signal.Sure.Select(reading => ToMatch(reading, channel))];
        List<ManifoldMatch> candidates = [.. signal.Possible.Select(reading => ToMatch(reading, channel))];
        if (request.Monitor is not null)
        {
            var monitor = new ChannelAnalysis(request.Monitor, SignalKind.Sas, request);
            foreach (Reading reading in monitor.Sure)
            {
                MonitorEvidence.Merge(ToMatch(reading, monitor.Channel), signal, sure, candidates);
            }
        }

        IdentifyStatus status = sure.Count > 0 ? IdentifyStatus.Identified
            : features.Length > 0 ? IdentifyStatus.Ambiguous
            : IdentifyStatus.None;
        return new IdentifyResult(
            status, [.. sure.OrderBy(match => match.Lines[0].Sample)], [.. candidates.Take(MostCandidates)], features,
            channel.ToCallersUnit(channel.Noise) * Math.Sqrt(channel.Stride), "");
    }

    internal static Feature ToFeature(Peak peak, Channel channel) => new(
        channel.ToCallersSample(peak.Position), peak.ResonanceWidth * channel.Stride, channel.ToCallersUnit(peak.Height),
        peak.Snr);

    private static ManifoldMatch ToMatch(Reading reading, Channel channel)
    {
        Placement best = reading.Best;
        LineMatch[] lines =
        [
            .. from line in reading.Lines
               let feature = ToFeature(line.Peak, channel)
               select new LineMatch(best.Manifold.Lines[line.Line], feature.Sample, feature.Amplitude, feature.Snr),
        ];
        return new ManifoldMatch(
            best.Manifold, best.Direction, best.MhzPerSample / channel.Stride, best.ResonanceWidth * best.MhzPerSample,
            reading.Margin, lines);
    }

    private static void Check(IdentifyRequest request)
    {
        string? fault = request switch
        {
            { Manifolds.Count: 0 } => "There are no manifolds to look for.",
            { MhzPerSample: not (null or (> 0 and <= double.MaxValue)) } => "MhzPerSample must be above 0, or null.",
            { ScaleTolerance: not (>= 0 and <= double.MaxValue) } => "ScaleTolerance must be 0 or more.",
            _ when request.Monitor?.Length is { } length && length != request.Samples.Length =>
                $"The monitor has {length} samples and the signal {request.Samples.Length}.",
            _ when request.Ramp?.Length is { } length && length != request.Samples.Length =>
                $"The ramp has {length} samples and the signal {request.Samples.Length}.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(request));
        }
    }
}
