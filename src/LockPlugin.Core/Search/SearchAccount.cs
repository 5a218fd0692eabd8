using LockPlugin.Atoms;
using LockPlugin.Identification;
using static System.FormattableString;

namespace LockPlugin.Search;

/// <summary>What a search has seen, and from that why it failed and what a person should try.</summary>
internal sealed class SearchAccount(LaserSettings laser, SpectralLine target)
{
    private const double SureEnough = 0.8;

    private readonly SortedSet<string> _manifolds = [];
    private string _advice = "";

    public bool SawLines { get; private set; }

    private string Range => Invariant($"from min_volts to max_volts ({laser.MinVolts} to {laser.MaxVolts} V)");

    private string Shown => _manifolds.Count > 0 ? $" The scans showed {string.Join(" and ", _manifolds)}." : "";

    public void Note(IdentifyResult seen)
    {
        SawLines |= seen.Features.Count + seen.Manifolds.Count > 0;
        _advice = seen.Status == IdentifyStatus.Ambiguous ? seen.Advice : _advice;
        _manifolds.UnionWith(seen.Manifolds.Select(match => match.Manifold.Name));
    }

    public SearchFailure Explain(Belief belief, double? loneVolts, bool signKnown)
    {
        if (!SawLines)
        {
            return new(
                LockOutcome.NoSignal,
                $"No line showed {Range}. Check that the beams reach the detector, and the laser's wavelength.");
        }

        if (_manifolds.Count > 0 && LimitInTheWay(belief) is { } limit)
        {
            return new(
                LockOutcome.OutOfRange,
                $"{target} lies {limit}.{Shown} Retune the laser's current or temperature, or widen that limit if it "
                + "is safe.");
        }

        if (_manifolds.Contains(target.Manifold.Name))
        {
            return new(LockOutcome.NotFound, $"{target.Manifold} was found, but its {target.Name} does not stand out.");
        }

        if (loneVolts is { } volts)
        {
            return new(
                LockOutcome.Ambiguous,
                Invariant($"A lone line at {volts:F3} V may be {target}, but nothing proves it.{Shown} ")
                + $"{(signKnown ? "Add" : "Set tuning_sign, or add")} an absorption monitor or a wavemeter.");
        }

        return _manifolds.Count == 0
            ? new(LockOutcome.Ambiguous, $"Lines were seen {Range}, but not named. {_advice}".TrimEnd())
            : new(LockOutcome.NotFound, $"{target} was not found {Range}.{Shown} Check mhz_per_volt.");
    }

    private string? LimitInTheWay(Belief belief)
    {
        // A line at the very limit cannot be held either.
        double below = belief.Chance(volts => volts < laser.MinVolts + belief.StepVolts);
        double above = belief.Chance(volts => volts > laser.MaxVolts - belief.StepVolts);
        return below > SureEnough ? Invariant($"below min_volts ({laser.MinVolts} V)")
            : above > SureEnough ? Invariant($"above max_volts ({laser.MaxVolts} V)")
            : null;
    }
}
