using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Search;

/// <summary>
/// Names a line that stands alone in its scan, as the cycling line of real MTS often does, by another manifold at the
/// right distance on the right side. The line must be seen both before and after that manifold, so that no mode hop
/// can have faked the distance.
/// </summary>
internal sealed class LoneLines(LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band, int tuningSign)
{
    // A cycling line is several times its crossovers, and is no marginal detection.
    private const double Dominance = 2;
    private const double LeastSnr = 10;

    // Two lone lines of one height may be one line, seen again beyond the end of the mode-hop-free range.
    private const double DistinctHeightFactor = 1.1;

    // Ringing and noise change one line's height from scan to scan by less than this.
    private const double SameHeightFactor = 1.25;

    private const int MostRevisits = 6;

    private readonly List<Mark> _marks = [];
    private int _revisits;

    /// <summary>From the rig, the last lock, a named manifold or the wavemeter; 0 while unknown.</summary>
    public int TuningSign { get; set; } = tuningSign;

    /// <summary>The scan's one dominant feature, if it could be the target.</summary>
    public Feature? Candidate(IdentifyResult seen)
    {
        Feature[] byHeight = [.. seen.Features.OrderByDescending(feature => Math.Abs(feature.Amplitude))];
        return Dominates(target) && seen.Manifolds.Count == 0 && byHeight is [{ Snr: >= LeastSnr } first, ..]
            && (byHeight.Length == 1 || Math.Abs(first.Amplitude) > Dominance * Math.Abs(byHeight[1].Amplitude))
                ? first
                : null;
    }

    public void NoteScan(ScanRecord scan, IdentifyResult seen)
    {
        foreach (ManifoldMatch match in seen.Manifolds)
        {
            TuningSign = match.Direction;
            _marks.Add(new Mark(scan.VoltsAt(match.Lines[0].Sample), 0, match.Lines[0].Line));
        }

        if (Candidate(seen) is { } lone)
        {
            _marks.Add(new Mark(scan.VoltsAt(lone.Sample), Math.Abs(lone.Amplitude), null));
        }
    }

    public void Forget() => _marks.Clear();

    /// <summary>
    /// Where one more scan would help to name a lone line: on it, or first on the manifold that names it.
    /// </summary>
    public double? Revisit()
    {
        for (int lone = _marks.Count - 1; lone >= 0 && _revisits < MostRevisits; lone--)
        {
            int other = _marks.FindLastIndex(mark => Rate(_marks[lone], mark) is not null);
            if (other >= 0)
            {
                _revisits++;
                return _marks[WasSeenBefore(_marks[lone], other) ? lone : other].Volts;
            }
        }

        return null;
    }

    /// <summary>A crossover also stands alone when the cycling line above it is just outside the scan.</summary>
    public bool HasRoomAbove(ScanRecord scan, Feature lone)
    {
        double gapMHz = target.FrequencyMHz - target.Manifold.Lines[target.Manifold.Lines.Count - 2].FrequencyMHz;
        double roomVolts = (scan.SpanVolts / 2) - (TuningSign * (scan.VoltsAt(lone.Sample) - scan.CenterVolts));
        return TuningSign != 0 && roomVolts * laser.MhzPerVolt > TuningRate.ErrorFactor * gapMHz;
    }

    /// <summary>The signed tuning rate if the latest scan's lone line is surely the target; otherwise null.</summary>
    public double? Confirm()
    {
        Mark lone = _marks[_marks.Count - 1];
        int other = _marks.FindLastIndex(mark => Rate(lone, mark) is not null);
        return other >= 0 && WasSeenBefore(lone, other) ? Rate(lone, _marks[other]) : null;
    }

    private bool WasSeenBefore(Mark lone, int index) => _marks.Take(index).Any(
        mark => mark.Line is null && Math.Abs(mark.Volts - lone.Volts) < laser.ScanSpanVolts / 6 && !Differ(
            mark, lone, SameHeightFactor));

    /// <summary>
    /// The tuning rate if the first mark is the target and the second another manifold, and that is plausible.
    /// </summary>
    private double? Rate(Mark lone, Mark other)
    {
        // With the sign unknown, either of two lone lines could be the lower in frequency, and no rate passes.
        IEnumerable<SpectralLine> lines = other.Line is { } named ? [named]
            : Differ(lone, other, DistinctHeightFactor) ? band.SelectMany(manifold => manifold.Lines).Where(Dominates)
            : [];
        return lines.Where(line => lone.Line is null && line.Manifold != target.Manifold)
            .Select(line => (double?)((line.FrequencyMHz - target.FrequencyMHz) / (other.Volts - lone.Volts)))
            .FirstOrDefault(rate => TuningRate.IsPlausible(laser, rate!.Value * TuningSign));
    }

    private static bool Differ(Mark a, Mark b, double factor) =>
        a.Height > factor * b.Height || b.Height > factor * a.Height;

    private bool Dominates(SpectralLine line) => Visibility.Dominates(line, laser.Signal);

    /// <summary>A line that a scan showed: a named one, or a lone one with its height.</summary>
    private sealed record Mark(double Volts, double Height, SpectralLine? Line);
}
