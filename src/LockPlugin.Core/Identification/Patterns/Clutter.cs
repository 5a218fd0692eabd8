using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>What peaks are if no pattern is there: unknown lines, noise, ghosts, or pieces of a blend.</summary>
internal sealed class Clutter
{
    // Unknown lines, of another species or a cavity, come about one in this many widths.
    private const double UnknownSpacingWidths = 10;

    // How close, in widths, a peak touches one of its own sign, and how far out an opposite one may be its trough.
    private const double TouchingPeakWidths = 1.2, TouchingDispersiveWidths = 1.9, TroughWidths = 2.6;

    // Absorption and its derivative are full of small bumps near tall lines, from etalons and the wells' curvature.
    private const double SmallShare = 0.12, GhostReachWidths = 20, GhostsPerUnknownLine = 3;
    private const double TallPeaksInUsualRecord = 8;

    private readonly PeakRow _peaks;
    private readonly SignalKind _kind;
    private readonly double _width;
    private readonly double[] _rates, _clearSizes;

    public Clutter(PeakRow peaks, SignalKind kind, double width)
    {
        (_peaks, _kind, _width) = (peaks, kind, width);
        _rates = Array.ConvertAll(peaks.All, peak =>
            (UnknownRate(peak.Width) * (1 + NoiseOdds(peak) + GhostOdds(peak))) + (Crowding(peak, 1) / peak.Width));
        _clearSizes = [.. peaks.All.Where(peak => peak.Significance >= Peak.Clear).Select(peak => peak.Size)];
        Array.Sort(_clearSizes);
    }

    /// <summary>The number of unknown lines to expect per sample, among lines of this width.</summary>
    public static double UnknownRate(double width) => 1 / (UnknownSpacingWidths * width);

    /// <summary>How many times further apart a placement's lines are than unknown lines; at least 1.</summary>
    public static double Sparseness(Placement placement)
    {
        double meanGap = placement.Pattern.SpanMHz / (placement.Peaks.Length - 1) / placement.MhzPerSample;
        return Math.Max(1, meanGap * UnknownRate(placement.Width));
    }

    /// <summary>How many times more often than an unknown line noise makes a peak like this one.</summary>
    public static double NoiseOdds(Peak peak)
    {
        // Rice's rate of extremes, per log height; and a slower tail, since real noise is not quite Gaussian.
        double square = Numbers.Square(peak.Significance);
        return (15 * square * Math.Exp(-square / 2)) + (150 / (square * square));
    }

    /// <summary>From 1 to 0, whether a peak of this share of the tallest line is too small to mean much.</summary>
    public static double Smallness(double share) =>
        1 / (1 + (share * share * share / (SmallShare * SmallShare * SmallShare)));

    /// <summary>How many peaks like the one at this index to expect per sample, in its place.</summary>
    public double Rate(int index) => _rates[index];

    /// <summary>One peak's share of the prior: a record has few manifolds, however many peaks.</summary>
    public double PriorShare(Peak peak) =>
        Math.Min(1, TallPeaksInUsualRecord / (_clearSizes.Length - Numbers.CountBelow(_clearSizes, peak.Size / 2)));

    /// <summary>
    /// From 0 to 1, how closely a peak of at least this share of its height touches a peak. A step, a blend or a
    /// misshapen line is fitted as a row of touching peaks with troughs beside it, so such a peak says little.
    /// </summary>
    public double Crowding(Peak peak, double leastShare)
    {
        double most = 0, sameSign = _kind == SignalKind.Sas ? TouchingPeakWidths : TouchingDispersiveWidths;
        double reach = 2 * TroughWidths * Math.Max(_width, peak.Width);
        for ((int i, int end) = _peaks.Between(peak.Position - reach, peak.Position + reach); i < end; i++)
        {
            Peak other = _peaks.All[i];
            if (other.Size > leastShare * peak.Size && other != peak)
            {
                double touching = (other.Height * peak.Height > 0 ? sameSign : TroughWidths)
                    * Math.Max(2, Math.Max(other.Width, peak.Width));
                most = Math.Max(most, 1 / (1 + Math.Pow((other.Position - peak.Position) / touching, 8)));
            }
        }

        return most;
    }

    private double GhostOdds(Peak peak)
    {
        double tallest = peak.Size, reach = GhostReachWidths * _width;
        for ((int i, int end) = _peaks.Between(peak.Position - reach, peak.Position + reach); i < end; i++)
        {
            tallest = Math.Max(tallest, _peaks.All[i].Size);
        }

        return DopplerWell.ShowsIn(_kind) ? GhostsPerUnknownLine * Smallness(peak.Size / tallest) : 0;
    }
}
