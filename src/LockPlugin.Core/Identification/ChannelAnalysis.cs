using LockPlugin.Identification.Patterns;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Interprets one channel at each width at which it has lines, and keeps the width that explains most.</summary>
internal sealed class ChannelAnalysis
{
    // Another width's reading is a rival unless its odds are this far behind.
    private const double RivalLogOdds = 3;

    public ChannelAnalysis(double[] samples, SignalKind kind, IdentifyRequest request)
    {
        Channel = new Channel(samples, kind);
        var scale = new ScalePrior(kind, request.MhzPerSample * Channel.Stride, request.ScaleTolerance);
        var sweep = new Sweep(Channel.Length, [], request.SinglePass);
        All =
        [
            .. new WidthSurvey(Channel, scale.Widths(request.Manifolds)).Peaks()
                .Select(found => new Interpretation(new Scene(Channel, found, sweep, scale), request.Manifolds)),
        ];
        Best = All.OrderByDescending(one => one.LogOdds > 1 ? one.LogOdds : 0)
            .ThenByDescending(one => one.Scene.Peaks.Select(peak => peak.Snr).DefaultIfEmpty().Max()).FirstOrDefault();
        Sure = [.. Best?.Sure.Where(reading => !IsDisputed(reading)) ?? []];
        Possible = [.. Best?.Sure.Except(Sure).Concat(Best.Possible) ?? []];
    }

    public Channel Channel { get; }

    public Interpretation[] All { get; }

    /// <summary>Null if there are no lines at any width.</summary>
    public Interpretation? Best { get; }

    public Reading[] Sure { get; }

    public Reading[] Possible { get; }

    /// <summary>The peaks that are surely lines, named or not.</summary>
    public IEnumerable<Peak> Lines() => Best is null
        ? []
        : Best.Scene.Peaks.Where(peak => peak.Significance >= Peak.Certain)
            .Union(Sure.SelectMany(reading => reading.Lines()).Select(line => line.Peak))
            .OrderBy(peak => peak.Position);

    private bool IsDisputed(Reading reading) =>
        All.Where(other => other != Best && other.LogOdds > Best!.LogOdds - RivalLogOdds)
            .SelectMany(other => other.Sure)
            .Any(rival => rival.Best.Span.Overlaps(reading.Best.Span) && !rival.Best.Agrees(reading.Best));
}
