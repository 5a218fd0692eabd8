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
        new(0.012, 0.2, 0.1), new(0.018, 0.1, 0.05, IsSteady: true), new(0.022, 0.05, 0.05, IsSteady: true),
        new(0.12, 0.2, 0.01, IsSteady: true), new(0.23, 0.015, 0.01, IsSteady: true),
        new(1, 0.015, 0.03, IsSteady: true),
    ];

    private static readonly UsualHeight[] UpperFlatTransfer =
    [
        new(0.04, 0.4, 0.1), new(0.06, 0.3, 0.05), new(0.06, 0.3, 0.05),
        new(0.3, 0.1, 0.05), new(0.45, 0.015, 0.05, IsSteady: true), new(1, 0.015, 0.05, IsSteady: true),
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

    // Modulation transfer on these open lines can also rise towards the last, like a small copy of the upper level.
    private static readonly UsualHeight[] LowerRising =
    [
        new(0.1, 0.3, 0.3), new(0.1, 0.3, 0.3), new(0.1, 0.3, 0.2),
        new(0.3, 0.2, 0.1), new(0.5, 0.1, 0.05), new(1, 0.1, 0.05),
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
            // On D1, a crossover is weaker when its two lines are more than a Doppler width apart.
            double span = manifold.Lines[2].FrequencyMHz - manifold.Lines[0].FrequencyMHz;
            double crossover = span > manifold.DopplerWidthMHz ? 0.7 : 1.3;
            UsualHeight direct = new(1, 0.3, 0.05);
            return [new(1, [direct, new(crossover, 0.3, 0.25), direct])];
        }

        // Transfer and polarization need many cycles of absorption, so they favour the cycling line. Transfer leaves
        // the lower ground level so faint that it is seldom what a scan shows, and its shares add up to less than 1.
        return (kind, IsUpper: manifold.Lines.Any(line => line.InvolvesCycling)) switch
        {
            (SignalKind.Mts, true) =>
                [new(0.9, UpperTransfer), new(0.098, UpperFlatTransfer), new(0.002, UpperAbsorption)],
            (SignalKind.Mts, false) => [new(0.1, LowerRising), new(0.05, LowerClosed), new(0.03, LowerAbsorption)],
            (SignalKind.Polarization, true) => [new(0.8, UpperPolarization), new(0.2, UpperAbsorption)],
            (SignalKind.Polarization, false) => [new(0.35, LowerClosed), new(0.2, LowerAbsorption)],
            (SignalKind.Fm, true) => [new(0.9, UpperAbsorption), new(0.1, UpperPolarization)],
            (_, true) => [new(0.97, UpperAbsorption), new(0.03, UpperPolarization)],
            _ => [new(0.54, LowerAbsorption), new(0.03, LowerClosed), new(0.03, LowerRising)],
        };
    }
}
