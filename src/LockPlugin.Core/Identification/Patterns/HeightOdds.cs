namespace LockPlugin.Identification.Patterns;

/// <summary>Weighs the heights and signs of a pattern's lines, and the absence of those that were not seen.</summary>
internal static class HeightOdds
{
    // The density of an unknown line's log height, and the chance that it has the sign of its neighbours.
    private const double UnknownDensity = 0.3, UnknownSameSign = 0.85;

    // The common factor of all heights is summed over this ladder about its estimate.
    private const double Rung = 1.4;
    private const int Rungs = 2;

    /// <summary>The odds of these heights under the profiles, against unknown lines.</summary>
    /// <param name="profiles">What the manifold usually shows.</param>
    /// <param name="heights">Each line's signed height; 0 if it was not seen.</param>
    /// <param name="limits">For a line that was not seen, the height that it must be under.</param>
    /// <param name="vanishes">For such a line, the chance that it is missing whatever its height.</param>
    public static double Of(HeightProfile[] profiles, double[] heights, double[] limits, double[] vanishes)
    {
        double odds = 0;
        foreach (HeightProfile profile in profiles)
        {
            odds += profile.Share * Sizes(profile, heights, limits, vanishes) * Signs(profile, heights);
        }

        return odds;
    }

    private static double Sizes(HeightProfile profile, double[] heights, double[] limits, double[] vanishes)
    {
        double logSum = 0, weight = 0, sum = 0, tallestSeen = 0, tallest = 0;
        for (int line = 0; line < heights.Length; line++)
        {
            tallest = Math.Max(tallest, profile.Lines[line].Height);
            if (heights[line] != 0)
            {
                tallestSeen = Math.Max(tallestSeen, profile.Lines[line].Height);
                double ratio = Math.Abs(heights[line]) / profile.Lines[line].Height;
                logSum += Math.Log(ratio) * (profile.Lines[line].IsSteady ? 4 : 1);
                weight += profile.Lines[line].IsSteady ? 4 : 1;
            }
        }

        double factor = Math.Exp(logSum / weight) / Math.Pow(Rung, Rungs);
        for (int rung = -Rungs; rung <= Rungs; rung++, factor *= Rung)
        {
            double odds = UnknownDensity * Math.Log(Rung);
            for (int line = 0; line < heights.Length; line++)
            {
                double usual = factor * profile.Lines[line].Height;
                odds *= heights[line] != 0
                    ? profile.Lines[line].Density(Math.Abs(heights[line]) / usual) / UnknownDensity
                    : vanishes[line] + ((1 - vanishes[line]) * profile.Lines[line].Below(limits[line] / usual));
            }

            sum += odds;
        }

        // A signal good enough to show only minor lines is rarer than one that shows the main ones.
        return sum * Math.Pow(tallestSeen / tallest, 1.5);
    }

    private static double Signs(HeightProfile profile, double[] heights)
    {
        double up = 1, down = 1, unknownUp = 1, unknownDown = 1;
        for (int line = 0; line < heights.Length; line++)
        {
            if (heights[line] != 0)
            {
                double ifUp = heights[line] > 0 ? 1 - profile.Lines[line].Flips : profile.Lines[line].Flips;
                double ifUnknownUp = heights[line] > 0 ? UnknownSameSign : 1 - UnknownSameSign;
                (up, down) = (up * ifUp, down * (1 - ifUp));
                (unknownUp, unknownDown) = (unknownUp * ifUnknownUp, unknownDown * (1 - ifUnknownUp));
            }
        }

        return (up + down) / (unknownUp + unknownDown);
    }
}
