using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Identification;
using static System.FormattableString;

namespace LockPlugin.Search;

/// <summary>
/// Method <c>default</c>. The belief only says where to look: the target is named by the identifier, by
/// <see cref="LoneLines"/> or by a wavemeter, and never by the posterior alone.
/// </summary>
internal sealed class BeliefSearch : ILineSearch
{
    // A line closer than this to the edge of a scan has a lobe cut off.
    private const double EdgeWidths = 1.5;

    private readonly LaserSettings laser;
    private readonly SpectralLine target;
    private readonly IReadOnlyList<Manifold> band;
    private readonly Belief belief;
    private readonly ScanLikelihood likelihood;
    private readonly ScanPlanner planner;
    private readonly LoneLines loneLines;
    private readonly WavemeterGuide wavemeter;
    private readonly SortedSet<string> manifoldsSeen = [];
    private double? unnamedVolts;
    private bool sawFeatures;
    private string advice = "";

    public BeliefSearch(LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band, TargetFix? lastSeen)
    {
        this.laser = laser;
        this.target = target;
        this.band = band;
        belief = new Belief(laser, lastSeen);
        likelihood = new ScanLikelihood(belief, laser, target, band);
        planner = new ScanPlanner(belief, laser, target, band);
        wavemeter = new WavemeterGuide(laser, target);
        loneLines = new LoneLines(laser, target, band, laser.TuningSign != 0 ? laser.TuningSign : Math.Sign(lastSeen?.MhzPerVolt ?? 0));
    }

    public bool WaitsOutRinging => true;

    public void Hint(double volts, double frequencyMHz)
    {
        if (!target.Manifold.IsCustom)
        {
            belief.Update(likelihood.OfWavemeter(volts, frequencyMHz));
            wavemeter.Note(volts, frequencyMHz);
            loneLines.TuningSign = wavemeter.TuningSign != 0 ? wavemeter.TuningSign : loneLines.TuningSign;
        }
    }

    public ScanPlan? Next()
    {
        ScanPlan? plan = unnamedVolts is not { } volts ? planner.Next()
            : loneLines.Revisit() is { } revisitVolts ? new ScanPlan(revisitVolts, laser.ScanSpanVolts)
            : planner.NextLandmark(volts) ?? planner.Next();
        if (plan is { } chosen && sawFeatures && loneLines.TuningSign == 0)
        {
            plan = wavemeter.Nudge(chosen);
        }

        return plan?.Within(ActuatorLimits.Of(laser));
    }

    public Sighting Observe(ScanRecord scan)
    {
        IdentifyResult seen = ModelIdentifier.Identify(new IdentifyRequest(scan.ErrorVolts, laser.Signal, band)
        {
            Monitor = scan.MonitorVolts,
            MhzPerSample = laser.MhzPerVolt * scan.VoltsPerSample,
            SinglePass = true,
        });

        // Without a line seen before, a surprise is only an unlucky prior.
        bool jumped = belief.Update(likelihood.OfScan(scan, seen)) && planner.Narrowed;
        if (jumped)
        {
            planner.Forget();
            loneLines.Forget();
            unnamedVolts = null;
        }

        planner.NoteScan(scan.CenterVolts);
        planner.Narrowed = seen.Features.Count + seen.Manifolds.Count > 0 || (planner.Narrowed && !jumped);
        loneLines.NoteScan(scan, seen);
        sawFeatures |= planner.Narrowed;
        advice = seen.Status == IdentifyStatus.Ambiguous ? seen.Advice : advice;
        manifoldsSeen.UnionWith(seen.Manifolds.Select(match => match.Manifold.Name));

        NamedLine[] lines = [.. seen.Manifolds.SelectMany(match => match.Lines)
            .Select(line => new NamedLine(line.Line.FullName, scan.VoltsAt(line.Sample)))];
        TargetFix? fix = Named(scan, seen) ?? Unpatterned(scan, seen);
        if (fix is not null && Math.Abs(fix.Volts - scan.CenterVolts) > (scan.SpanVolts / 2) - (EdgeWidths * fix.WidthVolts))
        {
            fix = null;
        }

        return new Sighting(lines.Length == 0 && fix is not null ? [new(target.FullName, fix.Volts)] : lines, fix) { ModeHop = jumped };
    }

    public SearchFailure Explain()
    {
        string range = Invariant($"{laser.MinVolts} to {laser.MaxVolts} V");
        if (!sawFeatures)
        {
            return new(
                LockOutcome.NoSignal,
                $"No line showed from {range}. Check that the beams reach the detector, and that the laser is near the line.");
        }

        // A line at the very limit cannot be held either.
        double edgeVolts = laser.ScanSpanVolts / 25;
        double below = belief.Chance((volts, _) => volts < laser.MinVolts + edgeVolts);
        double above = belief.Chance((volts, _) => volts > laser.MaxVolts - edgeVolts);
        string seen = manifoldsSeen.Count > 0 ? $" The scans showed {string.Join(" and ", manifoldsSeen)}." : "";
        if (manifoldsSeen.Count > 0 && Math.Max(below, above) > 0.8)
        {
            string limit = below > above
                ? Invariant($"below min_volts ({laser.MinVolts} V)")
                : Invariant($"above max_volts ({laser.MaxVolts} V)");
            return new(
                LockOutcome.OutOfRange,
                $"{target.FullName} lies {limit}.{seen} Retune the laser's current or temperature, or widen that limit if it is safe.");
        }

        if (manifoldsSeen.Contains(target.Manifold.Name))
        {
            return new(LockOutcome.NotFound, $"{target.Manifold.Name} was found, but its {target.Name} does not stand out from the noise.");
        }

        if (unnamedVolts is { } volts)
        {
            string remedy = loneLines.TuningSign == 0 ? "Set tuning_sign, or add" : "Add";
            return new(
                LockOutcome.Ambiguous,
                Invariant($"A lone line at {volts:F3} V may be {target.FullName}, but nothing proves it.{seen} ")
                + $"{remedy} an absorption monitor or a wavemeter.");
        }

        return advice.Length > 0 && manifoldsSeen.Count == 0
            ? new(LockOutcome.Ambiguous, $"Lines were seen from {range} (min_volts to max_volts), but not named. {advice}")
            : new(
                LockOutcome.NotFound,
                $"{target.FullName} was not found from {range} (min_volts to max_volts).{seen} Check mhz_per_volt and scan_span_volts.");
    }

    private TargetFix? Named(ScanRecord scan, IdentifyResult seen) =>
        (from match in seen.Manifolds
         from line in match.Lines
         where line.Line == target && line.Snr > 0
         let mhzPerVolt = match.MhzPerSample / scan.VoltsPerSample
         select new TargetFix(scan.VoltsAt(line.Sample), match.Direction * mhzPerVolt, match.WidthMHz / mhzPerVolt))
        .FirstOrDefault();

    /// <summary>The target where its pattern does not name it: a lone line, or a D1 line, whose pattern is symmetric.</summary>
    private TargetFix? Unpatterned(ScanRecord scan, IdentifyResult seen)
    {
        TargetFix Fix(Feature line, double mhzPerVolt) =>
            new(scan.VoltsAt(line.Sample), mhzPerVolt, line.WidthSamples * scan.VoltsPerSample);
        double NearestMHz(Func<SpectralLine, bool> rival) => band.SelectMany(manifold => manifold.Lines)
            .Where(line => line != target && rival(line)).Min(line => Math.Abs(line.FrequencyMHz - target.FrequencyMHz));

        int sign = loneLines.TuningSign;
        Feature? picked = seen.Manifolds.Count == 0 ? wavemeter.Pick(scan, seen.Features, sign, NearestMHz(_ => true)) : null;
        if (loneLines.Candidate(seen) is { } lone)
        {
            double volts = scan.VoltsAt(lone.Sample);

            // A lone line that has not yet been in the middle of a scan may only have had its neighbours cut off.
            unnamedVolts = planner.HasLookedAt(volts) ? volts : unnamedVolts;
            if (loneLines.HasRoomAbove(scan, lone))
            {
                if (loneLines.Confirm() is { } mhzPerVolt)
                {
                    return Fix(lone, mhzPerVolt);
                }

                picked ??= wavemeter.Pick(scan, [lone], sign, NearestMHz(line => line.Manifold != target.Manifold));
            }
        }

        return picked is null ? null : Fix(picked, sign * laser.MhzPerVolt);
    }
}
