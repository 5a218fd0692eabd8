using LockPlugin.Atoms;
using LockPlugin.Identification;
using LockPlugin.Paper;
using LockPlugin.Simulation;

namespace LockPlugin.Cli.Bench;

/// <summary>What an identifier did with a frame.</summary>
internal enum Answer : byte
{
    /// <summary>It named nothing false, and did not find the target.</summary>
    Declined,

    /// <summary>It found the target, and named nothing false.</summary>
    Right,

    /// <summary>It gave some line a name that is not its own.</summary>
    Wrong,
}

/// <summary>One simulated MTS frame in the paper's 310 MHz window, with the truth to judge an answer by.</summary>
/// <param name="ErrorVolts">The signal.</param>
/// <param name="NominalMhzPerSample">The scale that a rig file would give, which is up to a fifth off.</param>
/// <param name="TrueMHz">The detuning from the target at each sample.</param>
internal sealed record Frame(double[] ErrorVolts, double NominalMhzPerSample, double[] TrueMHz)
{
    public const int Samples = 1600;

    // The target must be placed within half a line width. Any other name is false once it is nearer to a neighbour,
    // and the closest resolved pair, in 85Rb F=3, is 29 MHz apart.
    private const double TargetToleranceMHz = 5;
    private const double NameToleranceMHz = 14;

    public static SpectralLine Target { get; } = LineTable.Standard.Find(new LaserSettings().Target);

    /// <summary>
    /// Takes a frame around the three strong lines of a manifold or, with none, where there is no line.
    /// </summary>
    public static Frame Take(SimulationOptions options, string? manifold, int seed)
    {
        var settings = new LaserSettings { Seed = seed };
        options.Samples = Samples;
        options.Placement = LinePlacement.AboveRange;
        using var laser = new SimulatedLaser(settings, options);
        if (manifold is not null)
        {
            IReadOnlyList<SpectralLine> lines = LineTable.Standard.Manifolds.First(one => one.Name == manifold).Lines;
            double offCenterMHz = (seed % 31) - 15;
            laser.Faults.KnockOnto(lines[^1].FullName);
            laser.Faults.Kick(((lines[^3].FrequencyMHz - lines[^1].FrequencyMHz) / 2) + offCenterMHz);
        }

        // Coming down from the top edge puts the piezo in the state that a repeating sweep would.
        SimulationTruth truth = laser.Truth;
        double spanVolts = PaperIdentifier.WindowMHz / Math.Abs(truth.MhzPerVolt);
        laser.Park(truth.ActuatorVolts + (spanVolts / 2), CancellationToken.None);
        double[] errorVolts = laser.Scan(truth.ActuatorVolts, spanVolts, CancellationToken.None).ErrorVolts;
        return new(errorVolts, spanVolts * settings.MhzPerVolt / (Samples - 1), laser.LastScanMHz);
    }

    /// <summary>The paper's identifier as published: on an axis already in MHz.</summary>
    public Answer AskPaper(SplineFilters filters)
    {
        const int From = Samples / 6, To = Samples - From;
        var axis = FrequencyAxis.Calibrated((TrueMHz[To] - TrueMHz[From]) / (To - From));
        return Judge(PaperIdentifier.Identify(ErrorVolts, axis, filters).Lines);
    }

    /// <summary>
    /// The paper's identifier as method paper locks with it: on the nominal axis, with its safeguard.
    /// </summary>
    public Answer AskGuardedPaper() =>
        Judge(PaperSearch.Read(ErrorVolts, FrequencyAxis.Rough(NominalMhzPerSample)).Lines);

    /// <summary>Method default, on the nominal axis.</summary>
    public Answer AskDefault()
    {
        var request = new IdentifyRequest(ErrorVolts, SignalKind.Mts, LineTable.Standard.Band(Target.Manifold.Band))
        {
            MhzPerSample = NominalMhzPerSample,
            SinglePass = true,
        };
        LineMatch[] named = [.. ModelIdentifier.Identify(request).Manifolds.SelectMany(manifold => manifold.Lines)];
        return named.Any(match => MissMHz(match.Line, match.Sample) > NameToleranceMHz) ? Answer.Wrong
            : named.Any(match => match.Line == Target && MissMHz(Target, match.Sample) <= TargetToleranceMHz)
                ? Answer.Right
            : Answer.Declined;
    }

    // The paper is judged by its lock point alone.
    private Answer Judge(LineTriple? lines) =>
        lines is null ? Answer.Declined : MissMHz(Target, lines.Strong.Sample) switch
        {
            <= TargetToleranceMHz => Answer.Right,
            > NameToleranceMHz => Answer.Wrong,
            _ => Answer.Declined,
        };

    private double MissMHz(SpectralLine line, double sample) => Math.Abs(
        Target.FrequencyMHz + TrueMHz[Math.Clamp((int)Math.Round(sample), 0, Samples - 1)] - line.FrequencyMHz);
}
