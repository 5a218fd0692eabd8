using LockPlugin.Atoms;
using LockPlugin.Identification.Peaks;
using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>Weighs what a placement implies besides its spacings: scale, widths, heights, strays and its well.</summary>
internal sealed class PlacementOdds(Scene scene, Pattern pattern)
{
    // Lines closer than this many widths to a seen one are hidden in it.
    private const double BlendWidths = 0.9;
    private const double LogWidthSigma = 0.28, UnknownLogWidthSigma = 0.45;

    // No other line lies this close to a manifold, in natural widths, unless the scan has turned round.
    private const double ClearanceNaturalWidths = 60;

    // The chance of a stray as tall as the tallest line: within a pass; beyond where the scan may have turned or
    // flown back; and there again, if it is as tall as one of the lines and so may be its mirror image.
    private const double StrayWithin = 0.01, StrayBeyond = 0.05, StrayMirrored = 0.5;

    // The same for a trough beside a peak, which the foot of a blend leaves.
    private const double StrayTrough = 0.4;


    // The chance that a line is missing for no reason, and that it lies beyond a turnaround that was not noticed.
    private const double Vanishes = 0.002, BeyondTurn = 0.03;
    private const double MostWellOdds = 30;

    private readonly double[] _heights = new double[pattern.LinesMHz.Length], _limits = new double[pattern.LinesMHz.Length];
    private readonly double[] _vanishes = new double[pattern.LinesMHz.Length];

    /// <summary>The log odds of a placement, from those of its spacings; less than a floor, if it is hopeless.</summary>
    public double Weigh(Placement placement, Stretch pass, double logSpacingOdds, double floor)
    {
        placement.StrayOdds = Strays(placement, pass);

        // The cheaper factors come first, since most placements fail them.
        double logOdds = logSpacingOdds + Math.Log(
            scene.Prevalence * scene.ShareOf(placement.Tallest) * Scene.UnknownRate(placement.Width)
            * scene.Scale.Density(placement) * Widths(placement)
            * placement.StrayOdds);
        if (!(logOdds > floor))
        {
            return double.NegativeInfinity;
        }

        logOdds += Math.Log(Heights(placement, pass));
        Manifold manifold = pattern.Manifold;
        if (manifold.IsCustom || !(logOdds + Math.Log(MostWellOdds) > floor)
            || scene.WellAt(placement.Tallest) is not { } well)
        {
            return logOdds;
        }

        return logOdds + Math.Log(well.Odds(
            manifold, manifold.Lines[placement.TallestLine], placement.Tallest.Position,
            placement.Direction * placement.MhzPerSample));
    }

    private double Heights(Placement placement, Stretch pass)
    {
        for (int line = 0; line < _heights.Length; line++)
        {
            _heights[line] = placement.Peaks[line]?.Height ?? 0;
            double sample = placement.SampleOf(line);
            _limits[line] = _heights[line] != 0 ? 0 : Limit(placement, sample, pass);
            _vanishes[line] = scene.Sweep.IsKnown || placement.Span.Holds(sample) ? Vanishes : BeyondTurn;
        }

        return HeightOdds.Of(pattern.Profiles, _heights, _limits, _vanishes);
    }

    // The tallest that a line at this sample could be, and yet not be seen.
    private double Limit(Placement placement, double sample, Stretch pass)
    {
        if (!scene.Shows(sample, pass))
        {
            return double.PositiveInfinity;
        }

        double limit = Math.Max((Peak.Faint + 0.5) * scene.Found.DoubtAt(sample), 0.05 * placement.Tallest.Size);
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

    private static double Widths(Placement placement)
    {
        double odds = 1;
        foreach (Peak? peak in placement.Peaks)
        {
            if (peak is { Significance: >= Peak.Clear })
            {
                double off = Math.Log(peak.Width / placement.Width);
                odds *= Numbers.Normal(off, LogWidthSigma) / Numbers.Normal(off, UnknownLogWidthSigma);
            }
        }

        return odds * LogWidthSigma / UnknownLogWidthSigma;
    }

    // The cost of the peaks in and near the pattern that it does not explain.
    private double Strays(Placement placement, Stretch pass)
    {
        double clearance = ClearanceNaturalWidths * pattern.Manifold.NaturalWidthMHz / placement.MhzPerSample;
        double end = Math.Min(pass.End, placement.Span.End + clearance), odds = 1;
        int first = scene.FirstFrom(Math.Max(pass.Start, placement.Span.Start - clearance));
        for (int i = first; i < scene.Peaks.Length && scene.Peaks[i].Position <= end; i++)
        {
            Peak peak = scene.Peaks[i];
            if (peak.Significance < Peak.Likely || Uses(placement, peak))
            {
                continue;
            }

            double least = scene.Sweep.IsKnown || placement.Span.Holds(peak.Position, 2 * placement.Width) ? StrayWithin
                : MayMirror(placement, peak) ? StrayMirrored
                : StrayBeyond;
            double share = peak.Size / placement.Tallest.Size;
            if (!scene.Found.Layer.Shape.IsDispersive && peak.Height * scene.Polarity < 0 && share < 1)
            {
                least = Math.Max(least, StrayTrough * scene.Crowding(peak, 0.5));
            }

            double chance = (least / Math.Max(1, share)) + ((1 - least) * Scene.Smallness(share));
            double noise = Scene.NoiseOdds(peak);
            odds *= (chance + noise) / (1 + noise);
        }

        return odds;
    }

    private static bool MayMirror(Placement placement, Peak peak) =>
        Array.Exists(placement.Peaks, line => line is not null && Math.Abs(Math.Log(line.Size / peak.Size)) < 0.3);

    private static bool Uses(Placement placement, Peak peak)
    {
        foreach (Peak? used in placement.Peaks)
        {
            if (ReferenceEquals(used, peak))
            {
                return true;
            }
        }

        return false;
    }
}
