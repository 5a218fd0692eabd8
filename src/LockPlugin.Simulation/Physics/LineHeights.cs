using LockPlugin.Atoms;

namespace LockPlugin.Simulation.Physics;

/// <summary>How tall each line stands in each kind of signal. Empirical, since optical pumping decides it.</summary>
internal static class LineHeights
{
    /// <summary>CO1,3 over F'=3 in the MTS signal of 87Rb D2 F=2.</summary>
    public const double WeakestMtsShare = 0.11;

    // Of a D2 manifold's lines that involve its highest level, from that transition downwards in frequency.
    private static readonly double[] MtsCycling = [1, 0.22, WeakestMtsShare];
    private static readonly double[] MtsOpen = [1, 0.55, 0.3];
    private static readonly double[] PolarizationCycling = [1, 0.32, 0.24];

    /// <summary>The signed heights of a manifold's lines, in their order, on a scale common to its band.</summary>
    public static double[] Of(Manifold manifold, SignalKind signal, Chance chance)
    {
        bool cycles = manifold.Lines.Any(line => line.InvolvesCycling);
        bool isD2 = manifold.Lines.Count > 3 && !manifold.IsCustom;
        bool pumpedToDips = isD2 && !cycles && chance.Uniform(0, 1) < 0.3;
        var heights = new double[manifold.Lines.Count];
        for (int i = 0; i < heights.Length; i++)
        {
            SpectralLine line = manifold.Lines[i];
            int rank = heights.Length - 1 - i;
            double scatter = chance.Normal();
            double usual = manifold.Population * Math.Exp(0.2 * scatter);
            heights[i] = signal switch
            {
                SignalKind.Mts when isD2 => Mts(manifold, cycles, rank) * Math.Exp(rank == 0 ? 0 : 0.04 * scatter),
                SignalKind.Polarization when cycles => usual * (rank < 3 ? PolarizationCycling[rank] : -0.07),
                SignalKind.Polarization => usual * 0.6 * line.Strength * (2 * i < heights.Length ? -1 : 1),
                _ => usual * Saturated(line) * (pumpedToDips && i < 2 ? -0.7 : 1),
            };
        }

        return heights;
    }

    // Four-wave mixing needs a closed transition, so the lower ground levels are faint, and 87Rb F=1 all but absent.
    private static double Mts(Manifold manifold, bool cycles, int rank) => cycles
        ? Math.Pow(manifold.Population, 0.25) * (rank < 3 ? MtsCycling[rank] : 0.02)
        : 1.8 * Math.Pow(manifold.Population, 2) * (rank < 3 ? MtsOpen[rank] : 0.08);

    // A crossover burns two velocity classes. The cycling line pumps no atoms away, so its hole is shallow.
    private static double Saturated(SpectralLine line) =>
        line.Strength * (line.IsCrossover ? 2 : line.InvolvesCycling ? 0.35 : 0.7);
}
