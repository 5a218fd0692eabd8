using LockPlugin.Atoms;

namespace LockPlugin.Identification.Patterns;

/// <summary>A set of lines to look for, with their usual heights and width in one kind of signal.</summary>
internal sealed class Pattern
{
    // Lines are looked for between these multiples of the natural width. A derivative's lobes are 0.58 apart.
    private const double Narrowest = 0.45, Widest = 10;

    private Pattern(Manifold manifold, HeightProfile[] profiles, double usualWidthMHz, double logWidthSigma)
    {
        (Manifold, Profiles, UsualWidthMHz, LogWidthSigma) = (manifold, profiles, usualWidthMHz, logWidthSigma);
        LinesMHz = [.. manifold.Lines.Select(line => line.FrequencyMHz)];
    }

    public Manifold Manifold { get; }

    /// <summary>The lines' frequencies, rising.</summary>
    public double[] LinesMHz { get; }

    public double SpanMHz => LinesMHz[LinesMHz.Length - 1] - LinesMHz[0];

    public HeightProfile[] Profiles { get; }

    public double UsualWidthMHz { get; }

    public double LogWidthSigma { get; }

    public double NarrowestMHz => Narrowest * Manifold.NaturalWidthMHz;

    public double WidestMHz => (IsWells ? 2 : Widest) * Manifold.NaturalWidthMHz;

    /// <summary>No other line lies this close, unless the scan has turned round.</summary>
    public double ClearanceMHz => (IsWells ? 6 : 60) * Manifold.NaturalWidthMHz;

    /// <summary>Whether its lines are a band's Doppler wells: a rival to the manifolds, and never named.</summary>
    public bool IsWells { get; private init; }

    /// <summary>The patterns that a band can show.</summary>
    public static Pattern[] Of(IReadOnlyList<Manifold> band, SignalKind kind)
    {
        // Power broadening makes absorption lines about three natural widths wide; lock signals are kept narrower.
        bool showsWells = DopplerWell.ShowsIn(kind);
        IEnumerable<Pattern> manifolds = band.Select(manifold => new Pattern(
            manifold, HeightProfile.Of(manifold, kind), (showsWells ? 3 : 2) * manifold.NaturalWidthMHz,
            manifold.IsCustom ? 0.8 : 0.53));

        // A request may hold several bands, and each has wells of its own.
        IEnumerable<Manifold[]> atomic = band.Where(manifold => showsWells && !manifold.IsCustom).Distinct()
            .GroupBy(manifold => manifold.Band, (_, members) => members.ToArray());
        return [.. manifolds, .. atomic.Where(members => members.Length > 1).Select(Wells)];
    }

    private static Pattern Wells(Manifold[] band)
    {
        var wells =
            (from manifold in band
             from well in manifold.Lines.Where(line => !line.IsCrossover)
                 .Select(line => DopplerWell.Predict(manifold, line)).Distinct()
             orderby well.CentreMHz
             select (well.CentreMHz, well.WidthMHz, Depth: well.Share * manifold.Population)).ToArray();
        double deepest = wells.Max(well => well.Depth), widthMHz = wells.Average(well => well.WidthMHz);

        // Deep wells saturate, which evens out their depths.
        UsualHeight[] depths =
            [.. wells.Select(well => new UsualHeight(Math.Pow(well.Depth / deepest, 0.8), 0.1, 0.002))];
        var lines = wells.Select((well, index) => (well, index)).ToDictionary(x => $"{x.index}", x => x.well.CentreMHz);
        return new Pattern(new Manifold("Doppler wells", lines, 0.8 * widthMHz), [new(1, depths)], widthMHz, 0.2)
        {
            IsWells = true,
        };
    }
}
