using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>The peaks that patterns are matched to, and what they would be if no pattern were there.</summary>
internal sealed class Scene
{
    // Unknown lines, of another species or a cavity, come about one in this many widths.
    private const double UnknownSpacingWidths = 10;
    private const double TouchingPeakWidths = 1.2, TouchingDispersiveWidths = 1.9, TroughWidths = 2.6;
    private const double PeaksInUsualRecord = 8;
    private const double SmallShare = 0.12, GhostReachWidths = 20, GhostsPerUnknownLine = 3;

    // Blends, unequal lobes and jitter move a line by this share of its width, however clean the trace.
    private const double PositionErrorWidths = 0.05, PositionErrorSamples = 0.15;
    private const double NarrowestWellWidths = 6, WidestWellWidths = 130;

    private readonly Dictionary<Peak, DopplerWell?> _wells = [];
    private readonly double[] _positions, _chanceRates, _clearSizes;
    private readonly double _widest;
    private WellFinder? _wellFinder;

    public Scene(Channel channel, PeakList found, Sweep sweep, ScalePrior scale, double widest)
    {
        _widest = widest;
        (Channel, Found, Sweep, Scale) = (channel, found, sweep, scale);
        Peaks = [.. found.Peaks.Where(peak => Shows(peak.Position, sweep.PassAt(peak.Position)))];
        _positions = [.. Peaks.Select(peak => peak.Position)];
        Polarity = Math.Sign(Peaks.Sum(peak => peak.Height * peak.Size));
        _clearSizes = [.. Peaks.Where(peak => peak.Significance >= Peak.Clear).Select(peak => peak.Size).OrderBy(size => size)];
        _chanceRates = [.. Peaks.Select(peak => (UnknownRate(peak.Width) * (1 + NoiseOdds(peak) + GhostOdds(peak))) + (Crowding(peak, 1) / peak.Width))];
    }

    public Channel Channel { get; }

    public PeakList Found { get; }

    public Sweep Sweep { get; }

    public ScalePrior Scale { get; }

    /// <summary>The peaks that are clear of the ends, turnarounds and clipping, in order.</summary>
    public Peak[] Peaks { get; }

    /// <summary>The peaks that are surely lines of about this width.</summary>
    public IEnumerable<Peak> Lines =>
        Peaks.Where(peak => peak.Significance >= Peak.Certain && peak.Width < 2 * Width && peak.ResonanceWidth < _widest);

    /// <summary>Whether this is one scan at a known scale, as from a rig whose cell is known.</summary>
    public bool IsOwnRig => Sweep.IsSinglePass && Scale.RoughMhzPerSample is not null;

    /// <summary>How common one manifold, in one direction, is beside unknown lines.</summary>
    public double Prevalence => IsOwnRig ? 20 : 0.6;

    /// <summary>The share of that which falls to one peak: a record has few manifolds, however many peaks.</summary>
    public double ShareOf(Peak peak)
    {
        int index = Array.BinarySearch(_clearSizes, peak.Size / 2);
        return Math.Min(1, PeaksInUsualRecord / (_clearSizes.Length - (index < 0 ? ~index : index)));
    }

    /// <summary>The sign of most lines.</summary>
    public int Polarity { get; }

    public double Width => Found.Layer.WidthSamples;

    /// <summary>The number of unknown lines to expect per sample, among lines of this width.</summary>
    public static double UnknownRate(double width) => 1 / (UnknownSpacingWidths * width);

    /// <summary>Whether lines of this width are fitted well here; if not, another layer has them.</summary>
    public bool Suits(double width) => width > 0.6 * Width && width < 2 * Width;

    /// <summary>The index of the first peak at or after a sample.</summary>
    public int FirstFrom(double sample)
    {
        int index = Array.BinarySearch(_positions, sample);
        return index < 0 ? ~index : index;
    }

    /// <summary>Whether a line at this sample would be seen in this pass.</summary>
    public bool Shows(double sample, Stretch pass)
    {
        for (int i = 0; i < Channel.Clipped.Count; i++)
        {
            if (Channel.Clipped[i].Length > 2 * Width && Channel.Clipped[i].Holds(sample, Width))
            {
                return false;
            }
        }

        return pass.Holds(sample, -Width);
    }

    /// <summary>How many peaks like this one to expect per sample, here, if no pattern is there.</summary>
    public double ChanceRate(Peak peak) => _chanceRates[FirstFrom(peak.Position)];

    public static double PositionVariance(Peak peak) =>
        Numbers.Square(peak.Width) * (Numbers.Square(PositionErrorWidths) + Numbers.Square(0.5 / peak.Significance))
        + Numbers.Square(PositionErrorSamples);

    /// <summary>How many times more often than an unknown line noise makes a peak like this one.</summary>
    public static double NoiseOdds(Peak peak)
    {
        // Rice's rate of extremes, per log height; and a slower tail, since real noise is not quite Gaussian.
        double square = Numbers.Square(peak.Significance);
        return (15 * square * Math.Exp(-square / 2)) + (150 / (square * square));
    }

    // Absorption and its derivative are full of small bumps beside tall lines, from etalons and the wells' curvature.
    private double GhostOdds(Peak peak)
    {
        double tallest = 0, reach = GhostReachWidths * Width;
        for (int i = FirstFrom(peak.Position - reach); i < Peaks.Length && Peaks[i].Position < peak.Position + reach; i++)
        {
            tallest = Math.Max(tallest, Peaks[i].Size);
        }

        return Channel.Kind is SignalKind.Sas or SignalKind.Fm ? GhostsPerUnknownLine * Smallness(peak.Size / tallest) : 0;
    }

    /// <summary>From 1 to 0, whether a peak of this share of the tallest line is too small to mean much.</summary>
    public static double Smallness(double share) =>
        1 / (1 + (share * share * share / (SmallShare * SmallShare * SmallShare)));

    /// <summary>The Doppler well that a peak sits in, if the signal shows one.</summary>
    public DopplerWell? WellAt(Peak peak)
    {
        if (peak.Significance < Peak.Certain || Channel.Kind is not (SignalKind.Sas or SignalKind.Fm))
        {
            return null;
        }

        if (!_wells.TryGetValue(peak, out DopplerWell? well))
        {
            Layer layer = Found.Layer;
            _wellFinder ??= new WellFinder(Found.Rest, layer.Shape.IsDispersive);

            // A line makes the gas clearer, so it points out of its well; a peak's derivative falls through its centre.
            int sign = layer.Shape.IsDispersive ? Polarity : -Polarity;
            var widths = new Stretch(NarrowestWellWidths * layer.Width, WidestWellWidths * layer.Width);
            well = _wellFinder.Around(layer.ToBin(peak.Position), widths, sign, 4 * layer.Width);
            _wells[peak] = well = well is null
                ? null
                : well with { Centre = layer.ToSample(well.Centre), Width = well.Width * layer.BinSamples };
        }

        return well;
    }

    /// <summary>
    /// From 0 to 1, how closely a peak of at least this share of its height touches a peak. A step, a blend or a
    /// misshapen line is fitted as a row of touching peaks with troughs beside it, so such a peak says little.
    /// </summary>
    public double Crowding(Peak peak, double leastShare)
    {
        double most = 0, sameSign = Found.Layer.Shape.IsDispersive ? TouchingDispersiveWidths : TouchingPeakWidths;
        double reach = 2 * TroughWidths * Math.Max(Width, peak.Width);
        for (int i = FirstFrom(peak.Position - reach); i < Peaks.Length && Peaks[i].Position < peak.Position + reach; i++)
        {
            Peak other = Peaks[i];
            if (other.Size > leastShare * peak.Size && !ReferenceEquals(other, peak))
            {
                double touching = (other.Height * peak.Height > 0 ? sameSign : TroughWidths)
                    * Math.Max(2, Math.Max(other.Width, peak.Width));
                most = Math.Max(most, 1 / (1 + Math.Pow((other.Position - peak.Position) / touching, 8)));
            }
        }

        return most;
    }
}
