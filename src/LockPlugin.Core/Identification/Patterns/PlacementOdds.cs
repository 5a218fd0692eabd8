using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>Weighs what a placement implies besides its spacings: scale, widths, heights, strays and well.</summary>
internal sealed class PlacementOdds(Scene scene, Pattern pattern)
{
    // A placement this unlikely cannot be rescued by its neighbours. A well adds at most the second figure.
    private const double LeastLogOdds = -10, MostWellLogOdds = 3;

    // A line is hidden by a seen one within about this many widths, and overlooked under this share of the tallest.
    private const double BlendWidths = 0.9, OverlookedShare = 0.05;

    // How the log widths of a manifold's lines scatter, and those of unknown lines.
    private const double LogWidthSigma = 0.28, UnknownLogWidthSigma = 0.45;

    // The chance of a stray as tall as the tallest line: within a pass; beyond where the scan may have turned or
    // flown back; there again, if it may be the mirror image of a line; and as the trough at the foot of a blend.
    private const double StrayWithin = 0.01, StrayBeyond = 0.05, StrayMirrored = 0.5, StrayTrough = 0.4;
    private const double MirrorHeightFactor = 1.35;

    // The chance that a line is missing for no reason, and that it lies beyond a turnaround that was not noticed.
    private const double Vanishes = 0.002, BeyondTurn = 0.03;

    private readonly LineSight[] _sights = new LineSight[pattern.LinesMHz.Length];

    /// <summary>Sets a placement's odds, starting from those of its spacings. False if it is hopeless.</summary>
    public bool Weigh(Placement placement, Stretch pass, double logSpacingOdds)
    {
        double prior = scene.Prevalence * scene.Clutter.PriorShare(placement.Tallest)
            * Clutter.UnknownRate(placement.Width) * scene.Scale.Density(placement);
        placement.StrayOdds = Strays(placement, pass);
        placement.LogOdds =
            logSpacingOdds + Math.Log(prior * Widths(placement) * Emptiness(placement) * placement.StrayOdds);

        // The dearer factors come last, since most placements fail before them.
        if (!(placement.LogOdds > LeastLogOdds))
        {
            return false;
        }

        placement.LogOdds += Math.Log(Heights(placement, pass));
        if (!pattern.Manifold.IsCustom && placement.LogOdds + MostWellLogOdds > LeastLogOdds)
        {
            placement.LogOdds += Math.Log(scene.Wells.At(placement.Tallest)?.Odds(placement) ?? 1);
        }

        return placement.LogOdds > LeastLogOdds;
    }

    private double Heights(Placement placement, Stretch pass)
    {
        for (int line = 0; line < _sights.Length; line++)
        {
            double sample = placement.SampleOf(line);
            _sights[line] = placement.Peaks[line] is { } peak
                ? new LineSight(peak.Height, 0, 0)
                : new LineSight(
                    0, Limit(placement, sample, pass),
                    scene.Sweep.IsKnown || placement.Span.Holds(sample) ? Vanishes : BeyondTurn);
        }

        return HeightOdds.Of(pattern.Profiles, _sights);
    }

    // The tallest that a line at this sample could be, and yet not be seen.
    private double Limit(Placement placement, double sample, Stretch pass)
    {
        if (!scene.Shows(sample, pass))
        {
            return double.PositiveInfinity;
        }

        double limit = Math.Max(Peak.Hidden * scene.Found.DoubtAt(sample), OverlookedShare * placement.Tallest.Size);
        foreach (Peak? peak in placement.Peaks)
        {
            if (peak is not null)
            {
                double apart = Numbers.Square((sample - peak.Position) / (BlendWidths * peak.Width));
                limit = Math.Max(limit, peak.Size / (1 + (4 * apart * apart)));
            }
        }

        return limit;
    }

    // Unknown lines would not leave such long stretches empty as D1's far-spread lines do.
    private static double Emptiness(Placement placement)
    {
        double sparseness = Clutter.Sparseness(placement), odds = 1;
        foreach (Peak? peak in placement.Peaks)
        {
            odds *= peak is { Significance: >= Peak.Certain } && peak != placement.Tallest ? sparseness : 1;
        }

        return odds;
    }

    private static double Widths(Placement placement)
    {
        const double Sharpening = UnknownLogWidthSigma / LogWidthSigma;
        double squares = 0, odds = 1 / Sharpening;
        foreach (Peak? peak in placement.Peaks)
        {
            if (peak is { Significance: >= Peak.Clear })
            {
                squares += Numbers.Square(Math.Log(peak.Width / placement.Width) / UnknownLogWidthSigma);
                odds *= Sharpening;
            }
        }

        return odds * Math.Exp(-squares * ((Sharpening * Sharpening) - 1) / 2);
    }

    // The cost of the peaks in and near the pattern that it does not explain.
    private double Strays(Placement placement, Stretch pass)
    {
        double clearance = pattern.ClearanceMHz / placement.MhzPerSample, odds = 1;
        (int i, int end) = scene.Peaks.Between(
            Math.Max(pass.Start, placement.Span.Start - clearance), Math.Min(pass.End, placement.Span.End + clearance));
        for (; i < end; i++)
        {
            Peak peak = scene.Peaks.All[i];
            if (peak.Significance >= Peak.Likely && !placement.Uses(peak))
            {
                double share = peak.Size / placement.Tallest.Size, tall = TallStrayChance(placement, peak);
                double chance = (tall / Math.Max(1, share)) + ((1 - tall) * Clutter.Smallness(share));
                double noise = Clutter.NoiseOdds(peak);
                odds *= (chance + noise) / (1 + noise);
            }
        }

        return odds;
    }

    private double TallStrayChance(Placement placement, Peak stray)
    {
        double chance = scene.Sweep.IsKnown || placement.Span.Holds(stray.Position, 2 * placement.Width) ? StrayWithin
            : MayMirror(placement, stray) ? StrayMirrored
            : StrayBeyond;
        bool mayBeTrough = scene.Channel.Kind == SignalKind.Sas && stray.Height * scene.Peaks.Polarity < 0
            && stray.Size < placement.Tallest.Size;
        return mayBeTrough ? Math.Max(chance, StrayTrough * scene.Clutter.Crowding(stray, 0.5)) : chance;
    }

    private static bool MayMirror(Placement placement, Peak stray) => Array.Exists(
        placement.Peaks, line => line is not null && Numbers.Factor(line.Size, stray.Size) < MirrorHeightFactor);
}
