using LockPlugin.Identification.Patterns;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Interprets one channel at each width at which it has lines, and keeps the width that explains most.</summary>
internal sealed class ChannelAnalysis
{
    // Another width's reading is a rival unless its odds are this far behind.
    private const double RivalLogOdds = 2;

    // A record's lines differ in width by less than this factor, so odds this high end the search at finer widths.
    private const double WidthSpread = 2.5, SettledLogOdds = 6;

    public ChannelAnalysis(double[] samples, SignalKind kind, IdentifyRequest request)
    {
        Channel = new Channel(samples, kind);
        var scale = new ScalePrior(kind, request.MhzPerSample * Channel.Stride, request.ScaleTolerance);
        Sweep sweep = request is { SinglePass: false, Ramp: { } ramp }
            ? TurnFinder.FromRamp(new Channel(ramp, kind))
            : new Sweep(Channel.Length, [], request.SinglePass);
        Pattern[] patterns = Pattern.Of(request.Manifolds, kind);
        var all = new List<Interpretation>();
        Stretch widths = scale.Widths(patterns);
        foreach (PeakList found in new WidthSurvey(Channel, widths).Peaks())
        {
            if (all.SelectMany(one => one.Sure).Any(
                reading => reading.Strength > SettledLogOdds && reading.Best.Width > WidthSpread * found.Layer.WidthSamples))
            {
                break;
            }

            Sweep passes = sweep.IsKnown ? sweep : TurnFinder.FromMirrors(found, Channel.Length);
            all.Add(new Interpretation(new Scene(Channel, found, passes, scale, widths.End), patterns));
        }

        All = [.. all];
        var sure = new List<Reading>();
        var disputed = new List<Reading>();
        foreach (Reading reading in All.SelectMany(one => one.Sure)
            .OrderByDescending(reading => reading.Lines.Length >= 3).ThenByDescending(reading => reading.Best.LogOdds))
        {
            if (!sure.Concat(disputed).Any(other => other.Best.Span.Overlaps(reading.Best.Span))
                && (sure.Count == 0 || Math.Abs(Math.Log(reading.Best.Width / sure[0].Best.Width)) < Math.Log(WidthSpread)))
            {
                (IsDisputed(reading) ? disputed : sure).Add(reading);
            }
        }

        Sure = [.. sure];
        Best = All.OrderByDescending(one => one.Sure.Intersect(sure).Sum(reading => reading.Strength))
            .ThenByDescending(one => one.Possible.Concat(one.Sure).Any(reading => reading.OverNothing > 1))
            .ThenByDescending(one => one.Scene.Lines.Select(peak => peak.Significance).DefaultIfEmpty().Max())
            .FirstOrDefault();
        Possible =
        [
            .. disputed.Concat(Best?.Possible ?? [])
                .Where(reading => !sure.Exists(other => other.Best.Span.Overlaps(reading.Best.Span))),
        ];
    }

    public Channel Channel { get; }

    public Interpretation[] All { get; }

    /// <summary>Null if there are no lines at any width.</summary>
    public Interpretation? Best { get; }

    public Reading[] Sure { get; }

    public Reading[] Possible { get; }

    /// <summary>The peaks that are surely lines, named or not.</summary>
    public IEnumerable<Peak> Lines()
    {
        Peak[] named = [.. Sure.SelectMany(reading => reading.Lines).Select(line => line.Peak)];
        return (Best?.Scene.Lines ?? [])
            .Where(peak => !named.Any(other => Math.Abs(other.Position - peak.Position) < other.Width / 2))
            .Concat(named).OrderBy(peak => peak.Position);
    }

    private bool IsDisputed(Reading reading) =>
        All.Where(other => !other.Sure.Contains(reading)).SelectMany(other => other.Sure.Concat(other.Possible))
            .Any(rival => rival.Strength > reading.Strength - RivalLogOdds
                && rival.Best.Tallest.Size > reading.Best.Tallest.Size / 3 && rival.Best.Width < WidthSpread * reading.Best.Width
                && rival.Best.Span.Overlaps(reading.Best.Span) && !rival.Best.Agrees(reading.Best));
}
