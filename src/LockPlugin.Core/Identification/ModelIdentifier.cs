using LockPlugin.Identification.Patterns;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Names the lines in a trace from the line table alone, with no training trace or calibration.</summary>
public static class ModelIdentifier
{
    private const int FewestSamples = 32;
    private const int MostCandidates = 8;

    // A scan that is identified by this margin needs no second opinion from its monitor.
    private const double BeyondDoubt = 8;

    /// <summary>Says what a trace shows. Thread-safe, and the same request always gives the same result.</summary>
    /// <exception cref="ArgumentException">The request contradicts itself; the message says how.</exception>
    public static IdentifyResult Identify(IdentifyRequest request)
    {
        Check(request);
        if (request.Samples.Length < FewestSamples)
        {
            string advice = $"The trace is too short: record at least {FewestSamples} samples.";
            return new IdentifyResult(IdentifyStatus.None, [], [], [], 0, advice);
        }

        var signal = new ChannelAnalysis(request.Samples, request.Signal, request);
        Channel channel = signal.Channel;
        Feature[] features = [.. signal.Lines().Select(channel.ToFeature)];
        List<ManifoldMatch> sure = [.. signal.Sure.Select(reading => ToMatch(reading, reading.Lines, channel))];
        List<ManifoldMatch> candidates =
            [.. signal.Possible.Take(MostCandidates).Select(reading => ToMatch(reading, reading.Best.Lines, channel))];
        bool isSettled = request.SinglePass && sure.Count > 0 && sure.All(match => match.Margin > BeyondDoubt);
        if (request.Monitor is not null && features.Length > 0 && !isSettled)
        {
            Feature[] clear =
                [.. signal.Peaks.Where(peak => peak.Significance >= Peak.Clear).Select(channel.ToFeature)];
            var monitor = new ChannelAnalysis(request.Monitor, SignalKind.Sas, request);
            foreach (Reading reading in monitor.Sure)
            {
                new MonitorEvidence(ToMatch(reading, reading.Lines, monitor.Channel)).Merge(clear, sure, candidates);
            }
        }

        IdentifyStatus status = sure.Count > 0 ? IdentifyStatus.Identified
            : features.Length > 0 ? IdentifyStatus.Ambiguous
            : IdentifyStatus.None;
        return new IdentifyResult(
            status, [.. sure.OrderBy(match => match.Lines[0].Sample)], candidates, features, channel.NoiseRms,
            sure.Count > 0 && candidates.Count == 0 ? "" : Advisor.Advise(signal, request, sure.Count > 0));
    }

    private static ManifoldMatch ToMatch(Reading reading, IEnumerable<(int Line, Peak Peak)> named, Channel channel)
    {
        Placement best = reading.Best;
        LineMatch[] lines =
        [
            .. from line in named
               let feature = channel.ToFeature(line.Peak)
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
