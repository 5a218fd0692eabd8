namespace LockPlugin.Identification.Patterns;

/// <summary>Weighs the heights and signs of a pattern's lines, and the absence of those that were not seen.</summary>
internal static class HeightOdds
{
    // The density of an unknown line's log height, and the chance that it has the sign of its neighbours.
    private const double UnknownDensity = 0.3, UnknownSameSign = 0.85;

    // The common factor of all heights is summed over this ladder about its estimate.
    private const double Rung = 1.4;
    private const int Rungs = 2;

    // A steady line scatters half as much, so it counts four times in that estimate.
    private const double SteadyWeight = 4;

    // A signal good enough to show only minor lines is rarer, by this power of their height, than one that shows more.
    private const double MinorLinesPower = 1.5;

    /// <summary>The odds of what was seen under a manifold's usual profiles, against unknown lines.</summary>
    public static double Of(HeightProfile[] profiles, LineSight[] sights)
    {
        double odds = 0;
        foreach (HeightProfile profile in profiles)
        {
            odds += profile.Share * Sizes(profile.Lines, sights) * Signs(profile.Lines, sights);
        }

        return odds;
    }

    private static double Sizes(UsualHeight[] usual, LineSight[] sights)
    {
        double logSum = 0, weights = 0, tallestSeen = 0;
        for (int line = 0; line < sights.Length; line++)
        {
            if (sights[line].IsSeen)
            {
                double weight = usual[line].IsSteady ? SteadyWeight : 1;
                logSum += weight * Math.Log(Math.Abs(sights[line].Height) / usual[line].Height);
                weights += weight;
                tallestSeen = Math.Max(tallestSeen, usual[line].Height);
            }
        }

        double sum = 0, factor = Math.Exp(logSum / weights) / Math.Pow(Rung, Rungs);
        for (int rung = -Rungs; rung <= Rungs; rung++, factor *= Rung)
        {
            double odds = 1;
            for (int line = 0; line < sights.Length; line++)
            {
                (double height, double limit, double vanishes) = sights[line];
                double expected = factor * usual[line].Height;
                odds *= sights[line].IsSeen
                    ? usual[line].Density(Math.Abs(height) / expected) / UnknownDensity
                    : vanishes + ((1 - vanishes) * usual[line].Below(limit / expected));
            }

            sum += odds;
        }

        return sum * UnknownDensity * Math.Log(Rung) * Math.Pow(tallestSeen, MinorLinesPower);
    }

    // The detector's polarity is unknown, so both are summed.
    private static double Signs(UsualHeight[] usual, LineSight[] sights)
    {
        double up = 1, down = 1, unknownUp = 1, unknownDown = 1;
        for (int line = 0; line < sights.Length; line++)
        {
            if (sights[line].IsSeen)
            {
                double ifUp = sights[line].Height > 0 ? 1 - usual[line].Flips : usual[line].Flips;
                double ifUnknownUp = sights[line].Height > 0 ? UnknownSameSign : 1 - UnknownSameSign;
                (up, down) = (up * ifUp, down * (1 - ifUp));
                (unknownUp, unknownDown) = (unknownUp * ifUnknownUp, unknownDown * (1 - ifUnknownUp));
            }
        }

        return (up + down) / (unknownUp + unknownDown);
    }
}
