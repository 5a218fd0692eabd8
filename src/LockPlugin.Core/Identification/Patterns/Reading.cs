using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>The placements that agree on one manifold in one place, and how they stand against the rest.</summary>
internal sealed class Reading
{
    // Sums of probabilities are not exact below this.
    private const double Resolution = 1e-12;

    // A line is named only if this share of the agreeing placements give its peak that name.
    private const double LeastLineShare = 0.8;

    // A faint peak is named only as one of the three that carry the pattern.
    private const double LeastLineSignificance = 2.5;

    // A peak that is this close, in widths, to where a comparable line should be is a blend with no name.
    private const double ResolvedWidths = 0.68;
    private const double OftenInverted = 0.3, FlankShare = 0.3;

    private (int Line, Peak Peak)[]? _lines;

    public Reading(Placement best, IReadOnlyList<Placement> all)
    {
        Best = best;
        Agreeing = [.. all.Where(best.Agrees)];
        Probability = Agreeing.Sum(placement => placement.Probability);
        double rivals = all.Where(other => other.Span.Holds(best.Tallest.Position, best.Width) && !best.Agrees(other))
            .Sum(other => other.Probability);
        OverRivals = Math.Log(Probability / Math.Max(rivals, Resolution));
        OverNothing = Math.Log(Probability / Math.Max(1 - Probability - rivals, Resolution));
    }

    public Placement Best { get; }

    public Placement[] Agreeing { get; }

    public double Probability { get; }

    /// <summary>The log of its odds over all other names for the same peaks.</summary>
    public double OverRivals { get; }

    /// <summary>The log of its odds over the peaks' being unknown lines or noise.</summary>
    public double OverNothing { get; }

    /// <summary>Compares readings across widths: its own log odds, or those with its neighbours.</summary>
    public double Strength => Math.Max(Best.LogOdds, OverNothing);

    public double Margin => Math.Min(OverRivals, OverNothing);

    /// <summary>The lines whose peaks are not in doubt, if this reading is right, by rising frequency.</summary>
    public (int Line, Peak Peak)[] Lines => _lines ??=
    [
        .. (from one in Best.Lines
            where IsResolved(one.Line, one.Peak) && IsAgreed(one.Line, one.Peak) && !MayBeFlank(one.Line, one.Peak)
            orderby one.Peak.Significance descending
            select one)
            .Where((named, rank) => named.Peak.Significance >= (rank < 3 ? LeastLineSignificance : Peak.Certain))
            .OrderBy(named => named.Line),
    ];

    public bool Overlaps(Reading other) => Best.Span.Overlaps(other.Best.Span);

    private bool IsAgreed(int line, Peak peak) =>
        Agreeing.Where(other => other.Peaks[line] == peak).Sum(other => other.Probability)
        >= LeastLineShare * Probability;

    // The flank of an inverted line looks like a small peak beside it.
    private bool MayBeFlank(int line, Peak peak) =>
        Best.Pattern.Profiles[0].Lines[line].Flips >= OftenInverted && peak.Size < FlankShare * Best.Tallest.Size;

    private bool IsResolved(int line, Peak peak)
    {
        UsualHeight[] usual = Best.Pattern.Profiles[0].Lines;
        double reach = ResolvedWidths * Math.Max(peak.Width, Best.Width);
        return !Enumerable.Range(0, usual.Length).Any(other => other != line
            && usual[other].Height > usual[line].Height / 2
            && Math.Abs(Best.SampleOf(other) - Best.SampleOf(line)) < reach);
    }
}
