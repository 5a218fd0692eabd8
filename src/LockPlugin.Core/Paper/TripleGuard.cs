using LockPlugin.Signals;

namespace LockPlugin.Paper;

/// <summary>
/// A safeguard that the paper lacks. Its checks can pass on one real line and two clusters of noise, or on a
/// crossover and two faint lines beyond it. The true three lines are the steepest things in their scan.
/// </summary>
internal static class TripleGuard
{
    // About one lobe of a line.
    private const double LobeMHz = 8;

    // How far the two crossovers must stand above the noise of a step, and the weaker above anything else.
    private const double WeakSigmas = 3;
    private const double MiddleSigmas = 5;
    private const double LeastOverRival = 1.25;

    // With this much of the scan beyond the strong line, a stronger one would show. With less, the three may be the
    // faint end of the manifold, whose two lower lines are equal; the true crossovers are not.
    private const double RoomMHz = 170;
    private const double LeastRiseWithoutRoom = 1.5;

    /// <summary>Whether the lines slope the same way, in order of height, and stand out from all else.</summary>
    public static bool Accepts(double[] signal, double mhzPerSample, LineTriple lines)
    {
        int lobe = Math.Max(1, (int)(LobeMHz / mhzPerSample));
        double[] steps = Steps(signal, lobe);
        int sign = Math.Sign(steps[(int)Math.Round(lines.Strong.Sample)]);

        // A noisy zero crossing can be a little off its line.
        double Height(Transition line) =>
            steps.Skip((int)line.Sample - (lobe / 2)).Take(lobe + 1).Max(step => sign * step);

        // The strong line's wings outreach the others'.
        double reach = PaperIdentifier.NeighbourhoodMHz / mhzPerSample;
        double[] elsewhere = [.. steps.Select(Math.Abs).Where((_, i) => Math.Abs(i - lines.Weak.Sample) > reach
            && Math.Abs(i - lines.Middle.Sample) > reach && Math.Abs(i - lines.Strong.Sample) > 2 * reach)];
        Array.Sort(elsewhere);
        double sigma = elsewhere[elsewhere.Length / 2] / Robust.MedianMagnitude;
        double rival = elsewhere[elsewhere.Length - 1];
        double weak = Height(lines.Weak), middle = Height(lines.Middle);
        double top = lines.Strong.Sample;
        double roomMHz = mhzPerSample * (top > lines.Weak.Sample ? signal.Length - top : top);
        double leastMiddle = Math.Max(MiddleSigmas * sigma, weak) * (roomMHz > RoomMHz ? 1 : LeastRiseWithoutRoom);
        return weak > Math.Max(WeakSigmas * sigma, LeastOverRival * rival)
            && middle > leastMiddle && Height(lines.Strong) > middle;
    }

    // The sum over a lobe's width after each sample, less that before it.
    private static double[] Steps(double[] signal, int lobe)
    {
        var sums = new double[signal.Length + 1];
        for (int i = 0; i < signal.Length; i++)
        {
            sums[i + 1] = sums[i] + signal[i];
        }

        var steps = new double[signal.Length];
        for (int i = 0; i < signal.Length; i++)
        {
            int width = Math.Min(lobe, Math.Min(i, signal.Length - 1 - i));
            steps[i] = sums[i + 1 + width] - sums[i + 1] - (sums[i] - sums[i - width]);
        }

        return steps;
    }
}
