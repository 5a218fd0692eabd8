namespace LockPlugin.Paper;

/// <summary>Density-based clustering (Ester et al.) of points on a line.</summary>
internal static class Dbscan
{
    /// <summary>Each point's cluster, numbered from 0 in order, or -1 for noise.</summary>
    /// <param name="sorted">The points, rising.</param>
    /// <param name="epsilon">How far a neighbour may be, included.</param>
    /// <param name="minPoints">How many neighbours make a core point, counting itself.</param>
    public static int[] Label(double[] sorted, double epsilon, int minPoints)
    {
        var labels = new int[sorted.Length];
        int cluster = -1, from = 0, to = 0;
        double lastCore = double.NegativeInfinity;
        for (int i = 0; i < sorted.Length; i++)
        {
            while (sorted[i] - sorted[from] > epsilon)
            {
                from++;
            }

            while (to < sorted.Length && sorted[to] - sorted[i] <= epsilon)
            {
                to++;
            }

            bool reached = sorted[i] - lastCore <= epsilon;
            labels[i] = reached ? cluster : -1;
            if (to - from >= minPoints)
            {
                cluster += reached ? 0 : 1;
                lastCore = sorted[i];
                for (int j = from; j <= i; j++)
                {
                    labels[j] = labels[j] < 0 ? cluster : labels[j];
                }
            }
        }

        return labels;
    }
}
