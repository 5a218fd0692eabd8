using LockPlugin.Identification.Patterns;
using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification;

/// <summary>Interprets one channel at each width at which it has lines, and reconciles the readings.</summary>
internal sealed class ChannelAnalysis
{
    // Another width's reading disputes a name unless its odds are this far behind, or its peaks this much smaller.
    private const double RivalLogOdds = 2, RivalSizeFactor = 3;

    // A record's lines differ in width by less than this factor, so odds this high end the search at finer widths.
    private const double WidthSpread = 2.5, SettledLogOdds = 6;
    private const double PromisingLogOdds = 1;

    private readonly Stretch _widths;
    private readonly List<Interpretation> _layers = [];
    private readonly List<Reading> _sure = [], _disputed = [];
    private readonly Interpretation? _best;

    public ChannelAnalysis(double[] samples, SignalKind kind, IdentifyRequest request)
    {
        Channel = new Channel(samples, kind);
        Scale = new ScalePrior(kind, request.MhzPerSample * Channel.Stride, request.ScaleTolerance);
        Pattern[] patterns = Pattern.Of(request.Manifolds, kind);
        _widths = Scale.Widths(patterns);
        Sweep sweep = request is { SinglePass: false, Ramp: { } ramp }
            ? TurnFinder.FromRamp(new Channel(ramp, kind))
            : new Sweep(Channel.Length, [], request.SinglePass);
        foreach (PeakList found in new WidthSurvey(Channel, _widths).Peaks(width => !IsSettledAbove(width)))
        {
            Sweep passes = sweep.IsKnown ? sweep : TurnFinder.FromMirrors(found, Channel.Length);
            _layers.Add(new Interpretation(new Scene(Channel, found, passes, Scale), patterns));
        }

        Reconcile();
        double widestLine = _layers.Where(layer => layer.IsWells).Select(layer => layer.Scene.Width / WidthSpread)
            .DefaultIfEmpty(double.MaxValue).Min();
        _best = _layers.Where(layer => layer.Scene.Width < widestLine || layer.Sure.Length > 0)
            .OrderByDescending(layer => layer.Sure.Intersect(_sure).Sum(reading => reading.Strength))
            .ThenByDescending(layer => layer.Possible.Concat(layer.Sure).Any(IsPromising))
            .ThenByDescending(layer => LinesOf(layer).Select(peak => peak.Significance).DefaultIfEmpty().Max())
            .FirstOrDefault();
    }

    public Channel Channel { get; }

    public ScalePrior Scale { get; }

    /// <summary>Whether the band's Doppler wells were recognised by their pattern.</summary>
    public bool ShowsWells => _layers.Exists(layer => layer.IsWells);

    public IReadOnlyList<Reading> Sure => _sure;

    /// <summary>The readings that are not sure, the likeliest first.</summary>
    public IEnumerable<Reading> Possible => _disputed.Concat(_best?.Possible ?? [])
        .Where(reading => reading.Best.Tallest.Significance >= Peak.Certain && !_sure.Exists(reading.Overlaps));

    /// <summary>Every peak of the width that explains most, faint ones too.</summary>
    public Peak[] Peaks => _best?.Scene.Peaks.All ?? [];

    /// <summary>Whether a reading's peaks are more likely some pattern than not.</summary>
    public static bool IsPromising(Reading reading) => reading.OverNothing > PromisingLogOdds;

    /// <summary>The peaks that are surely lines, named or not, in order.</summary>
    public IEnumerable<Peak> Lines()
    {
        Peak[] named = [.. _sure.SelectMany(reading => reading.Lines).Select(line => line.Peak)];
        return (_best is null ? [] : LinesOf(_best))
            .Where(peak => !named.Any(other => Math.Abs(other.Position - peak.Position) < other.Width / 2))
            .Concat(named).OrderBy(peak => peak.Position);
    }

    private IEnumerable<Peak> LinesOf(Interpretation layer) => layer.Scene.Peaks.Certain.Where(
        peak => (peak.Width < layer.Scene.Width || layer.Scene.Suits(peak)) && peak.ResonanceWidth < _widths.End);

    private bool IsSettledAbove(double width) => _layers.SelectMany(layer => layer.Sure)
        .Any(reading => reading.Strength > SettledLogOdds && reading.Best.Width > WidthSpread * width);

    // Takes each manifold from the width that shows it best.
    private void Reconcile()
    {
        foreach (Reading reading in _layers.SelectMany(layer => layer.Sure)
            .OrderByDescending(reading => reading.Lines.Length >= 3).ThenByDescending(reading => reading.Best.LogOdds))
        {
            if (!_sure.Concat(_disputed).Any(reading.Overlaps)
                && (_sure.Count == 0 || Numbers.Factor(reading.Best.Width, _sure[0].Best.Width) < WidthSpread))
            {
                (IsDisputed(reading) ? _disputed : _sure).Add(reading);
            }
        }
    }

    private bool IsDisputed(Reading reading) =>
        _layers.Where(layer => !layer.Sure.Contains(reading)).SelectMany(layer => layer.Sure.Concat(layer.Possible))
            .Where(reading.Overlaps)
            .Any(other => other.Best.Agrees(reading.Best) ? DoubtsWithMore(other, reading) : Rivals(other, reading));

    // The width that shows a manifold best may also show the line that makes a rival possible.
    private static bool DoubtsWithMore(Reading same, Reading reading) =>
        same.Best.LogOdds > reading.Best.LogOdds && same.Strength > reading.Strength
        && same.OverRivals < Interpretation.SureOverRivals;

    // Much wider peaks are blends or wells, and so no evidence against the lines within them.
    private static bool Rivals(Reading other, Reading reading) =>
        other.Strength > reading.Strength - RivalLogOdds
        && other.Best.Tallest.Size * RivalSizeFactor > reading.Best.Tallest.Size
        && other.Best.Width < WidthSpread * reading.Best.Width;
}
