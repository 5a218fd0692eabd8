using LockPlugin.Atoms;

namespace LockPlugin.Identification.Patterns;

/// <summary>One way that a manifold's lines may compare in height.</summary>
/// <param name="Share">How often this profile applies.</param>
/// <param name="Lines">By rising frequency.</param>
internal sealed record HeightProfile(double Share, UsualHeight[] Lines)
{
    // A D2 manifold from the upper ground level: the last line is the cycling one, after its two crossovers.
    private static readonly UsualHeight[] UpperAbsorption =
    [
        new(0.04, 0.4, 0.1), new(0.09, 0.3, 0.05), new(0.09, 0.3, 0.05),
        new(0.66, 0.04, 0.01, IsSteady: true), new(1, 0.04, 0.01, IsSteady: true), new(0.24, 0.15, 0.06),
    ];

    private static readonly UsualHeight[] UpperTransfer =
    [
        new(0.015, 0.2, 0.1), new(0.02, 0.1, 0.05), new(0.025, 0.1, 0.05),
        new(0.13, 0.06, 0.01), new(0.24, 0.04, 0.01), new(1, 0.04, 0.03),
    ];

    private static readonly UsualHeight[] UpperPolarization =
    [
        new(0.04, 0.4, 0.4), new(0.06, 0.3, 0.3), new(0.06, 0.3, 0.3),
        new(0.23, 0.1, 0.15), new(0.38, 0.1, 0.1), new(1, 0.1, 0.1),
    ];

    // From the lower ground level: the first line is closed, and optical pumping often inverts it and the next.
    private static readonly UsualHeight[] LowerAbsorption =
    [
        new(0.3, 0.4, 0.35), new(0.5, 0.3, 0.3), new(0.4, 0.25, 0.05),
        new(0.6, 0.2, 0.1), new(1, 0.1, 0.02), new(0.45, 0.15, 0.02),
    ];

    private static readonly UsualHeight[] LowerClosed =
    [
        new(1, 0.3, 0.4), new(0.6, 0.3, 0.3), new(0.3, 0.3, 0.2),
        new(0.5, 0.3, 0.2), new(0.4, 0.3, 0.1), new(0.3, 0.3, 0.1),
    ];

    /// <summary>The profiles that a manifold shows in a kind of signal.</summary>
    public static HeightProfile[] Of(Manifold manifold, SignalKind kind)
    {
        if (manifold.IsCustom)
        {
            return [new(1, [.. manifold.Lines.Select(_ => new UsualHeight(1, 0.7, 0.1))])];
        }

        if (manifold.Lines.Count != UpperAbsorption.Length)
        {
            // On D1, a crossover is weak when its two lines are more than a Doppler width apart.
            double span = manifold.Lines[2].FrequencyMHz - manifold.Lines[0].FrequencyMHz;
            double crossover = span > manifold.DopplerWidthMHz ? 0.3 : 1;
            UsualHeight direct = new(1, 0.3, 0.05);
            return [new(1, [direct, new(crossover, 0.3, 0.25), direct])];
        }

        // How often the closed transition dominates, as it does when the signal needs many cycles of absorption.
        double closed = kind switch
        {
            SignalKind.Mts => 0.96,
            SignalKind.Polarization => 0.8,
            SignalKind.Fm => 0.1,
            _ => 0.03,
        };
        return manifold.Lines.Any(line => line.InvolvesCycling)
            ? [new(1 - closed, UpperAbsorption), new(closed, kind == SignalKind.Mts ? UpperTransfer : UpperPolarization)]
            : [new(1 - closed, LowerAbsorption), new(closed, LowerClosed)];
    }
}
