namespace LockPlugin.Paper;

/// <summary>
/// A safeguard that the paper lacks. Its checks can pass on one real line and two clusters of noise, or on a
/// crossover and two faint lines beyond it. The true three lines are the steepest things in their scan.
/// </summary>
internal static class TripleGuard
{
    // About one lobe of a line.
    private const double LobeMHz = 8;

    // The median step of pure noise is 0.67 standard deviations, so this is four of them.
    private const double LeastOverMedian = 6;
    private const double LeastOverRival = 1.25;

    /// <summary>Whether the lines slope the same way, in order of height, and stand out from all else.</summary>
    public static bool Accepts(double[] signal, double mhzPerSample, LineTriple lines)
    {
        double[] steps = Steps(signal, Math.Max(1, (int)(LobeMHz / mhzPerSample)));
        int[] centers = [.. new[] { lines.Weak, lines.Middle, lines.Strong }.Select(line => (int)Math.Round(line.Sample))];
        double[] heights = [.. centers.Select(center => steps[center] * Math.Sign(steps[centers[2]]))];

        double rival = 0, reach = PaperIdentifier.NeighbourhoodMHz / mhzPerSample;
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = Math.Abs(steps[i]);

            // The strong line's wings outreach the others'.
            bool elsewhere = Math.Abs(i - centers[0]) > reach && Math.Abs(i - centers[1]) > reach
                && Math.Abs(i - centers[2]) > 2 * reach;
            rival = elsewhere ? Math.Max(rival, steps[i]) : rival;
        }

        Array.Sort(steps);
        return heights[0] > Math.Max(LeastOverMedian * steps[steps.Length / 2], LeastOverRival * rival)
            && heights[1] > heights[0] && heights[2] > heights[1];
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
