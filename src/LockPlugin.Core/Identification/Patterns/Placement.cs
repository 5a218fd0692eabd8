using LockPlugin.Atoms;
using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>A hypothesis: that these peaks are these lines of a manifold.</summary>
internal sealed class Placement
{
    private readonly AxisFit _axis;
    private readonly int _secondLine;

    public Placement(Pattern pattern, Peak?[] peaks, AxisFit axis, int tallestLine, int secondLine)
    {
        (TallestLine, _secondLine) = (tallestLine, secondLine);
        Pattern = pattern;
        Peaks = peaks;
        _axis = axis;
        int first = -1, last = -1;
        double weight = 0;
        for (int line = 0; line < peaks.Length; line++)
        {
            if (peaks[line] is { } peak)
            {
                (first, last) = (first < 0 ? line : first, line);
                weight += peak.Size;
                Width += peak.Size * peak.Width;
                ResonanceWidth += peak.Size * peak.ResonanceWidth;
            }
        }

        Width /= weight;
        ResonanceWidth /= weight;
        double from = peaks[first]!.Position, to = peaks[last]!.Position;
        Span = new Stretch(Math.Min(from, to), Math.Max(from, to));
        Direction = to > from ? 1 : -1;
        MhzPerSample =
            (pattern.LinesMHz[last] - pattern.LinesMHz[first]) / Math.Abs(SampleOf(last) - SampleOf(first));
    }

    public Pattern Pattern { get; }

    public Manifold Manifold => Pattern.Manifold;

    /// <summary>For each of the manifold's lines, its peak if it was seen.</summary>
    public Peak?[] Peaks { get; }

    /// <summary>The lines that were seen, by rising frequency.</summary>
    public IEnumerable<(int Line, Peak Peak)> Lines =>
        Enumerable.Range(0, Peaks.Length).Where(line => Peaks[line] is not null).Select(line => (line, Peaks[line]!));

    public int TallestLine { get; }

    public Peak Tallest => Peaks[TallestLine]!;

    /// <summary>The mean apparent width of its peaks, in samples.</summary>
    public double Width { get; }

    /// <summary>The mean width of the resonances behind them, in samples.</summary>
    public double ResonanceWidth { get; }

    /// <summary>From its first peak to its last.</summary>
    public Stretch Span { get; }

    public int Direction { get; }

    public double MhzPerSample { get; }

    /// <summary>The log of its odds against its peaks' being clutter, with no regard to neighbours.</summary>
    public double LogOdds { get; set; }

    /// <summary>The part of its odds that is lost to peaks that it leaves unexplained.</summary>
    public double StrayOdds { get; set; }

    /// <summary>Its probability, given the whole record.</summary>
    public double Probability { get; set; }

    public double TallestMHz => Pattern.LinesMHz[TallestLine];

    /// <summary>The standard error of the log of its scale.</summary>
    public double ScaleError => Math.Sqrt(2 * Tallest.PositionVariance) / Span.Length;

    public bool Uses(Peak peak)
    {
        foreach (Peak? used in Peaks)
        {
            if (used == peak)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the fitted axis puts a line.</summary>
    public double SampleOf(int line) => _axis.SampleAt(Pattern.LinesMHz[line]);

    /// <summary>Whether the two would give the same names to the same places.</summary>
    public bool Agrees(Placement other) =>
        Manifold == other.Manifold && Direction == other.Direction && Span.Overlaps(other.Span)
        && AgreesOn(TallestLine, other) && AgreesOn(_secondLine, other);

    private bool AgreesOn(int line, Placement other) => Math.Abs(SampleOf(line) - other.SampleOf(line)) < Width / 2;
}
