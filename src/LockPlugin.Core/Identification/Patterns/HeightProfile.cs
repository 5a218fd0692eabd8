using LockPlugin.Atoms;

namespace LockPlugin.Identification.Patterns;

/// <summary>One way that a manifold's lines may compare in height, by rising frequency.</summary>
/// <param name="Share">How often this profile applies.</param>
/// <param name="Heights">The usual heights.</param>
/// <param name="Flips">For each line, the chance that its sign is opposite to the rest.</param>
/// <param name="Strays">The chance that a line's height is far from the usual one.</param>
internal sealed record HeightProfile(double Share, double[] Heights, double[] Flips, double Strays)
{
    // The six lines of a D2 manifold. From the upper ground level, the last is the cycling line and the two before
    // it are its crossovers. From the lower, the first is closed, and optical pumping often inverts it and the next.
    private static readonly double[] UpperAbsorption = [0.06, 0.13, 0.14, 0.55, 1, 0.25];
    private static readonly double[] UpperTransfer = [0.015, 0.02, 0.025, 0.13, 0.24, 1];
    private static readonly double[] UpperPolarization = [0.05, 0.08, 0.08, 0.25, 0.4, 1];
    private static readonly double[] LowerAbsorption = [0.3, 0.5, 0.4, 0.6, 1, 0.45];
    private static readonly double[] LowerTransfer = [1, 0.6, 0.3, 0.5, 0.4, 0.3];
    private static readonly double[] UpperFlips = [0.1, 0.05, 0.05, 0.01, 0.01, 0.06];
    private static readonly double[] LowerFlips = [0.35, 0.3, 0.05, 0.1, 0.02, 0.02];
    private static readonly double[] AnyFlips = [0.3, 0.3, 0.3, 0.2, 0.1, 0.1];

    /// <summary>The profiles that a manifold shows in a kind of signal.</summary>
    public static HeightProfile[] Of(Manifold manifold, SignalKind kind)
    {
        if (manifold.IsCustom || manifold.Lines.Count != UpperFlips.Length)
        {
            // On D1, a crossover is weak when its two lines are more than a Doppler width apart.
            double span = manifold.Lines[manifold.Lines.Count - 1].FrequencyMHz - manifold.Lines[0].FrequencyMHz;
            double crossover = span > manifold.DopplerWidthMHz ? 0.3 : 1;
            return
            [
                new(1, [.. manifold.Lines.Select(line => line.IsCrossover ? crossover : 1)],
                    [.. manifold.Lines.Select(line => line.IsCrossover ? 0.25 : 0.05)], manifold.IsCustom ? 0.7 : 0.3),
            ];
        }

        bool upper = manifold.Lines.Any(line => line.InvolvesCycling);
        double[] flips = kind == SignalKind.Polarization ? AnyFlips : upper ? UpperFlips : LowerFlips;
        var absorption = new HeightProfile(0, upper ? UpperAbsorption : LowerAbsorption, flips, upper ? 0.12 : 0.25);
        HeightProfile closed = absorption with
        {
            Heights = !upper ? LowerTransfer : kind == SignalKind.Mts ? UpperTransfer : UpperPolarization,
            Strays = upper && kind == SignalKind.Mts ? 0.06 : absorption.Strays,
        };
        double closedShare = kind switch
        {
            SignalKind.Mts => 0.96,
            SignalKind.Polarization => 0.7,
            SignalKind.Fm => 0.1,
            _ => 0.03,
        };
        return [absorption with { Share = 1 - closedShare }, closed with { Share = closedShare }];
    }
}
