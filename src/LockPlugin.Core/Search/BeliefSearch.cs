using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Identification;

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
    private readonly SearchAccount account;
    private double? unnamedVolts;

    public BeliefSearch(LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band, TargetFix? lastSeen)
    {
        this.laser = laser;
        this.target = target;
        this.band = band;
        belief = new Belief(laser, lastSeen);
        likelihood = new ScanLikelihood(belief, laser, target, band);
        planner = new ScanPlanner(belief, laser, target, band);
        wavemeter = new WavemeterGuide(laser, target);
        account = new SearchAccount(laser, target);
        int tuningSign = laser.TuningSign != 0 ? laser.TuningSign : Math.Sign(lastSeen?.MhzPerVolt ?? 0);
        loneLines = new LoneLines(laser, target, band, tuningSign);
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
        if (plan is { } chosen && account.SawLines && loneLines.TuningSign == 0)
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
        account.Note(seen);

        NamedLine[] lines = [.. seen.Manifolds.SelectMany(match => match.Lines)
            .Select(line => new NamedLine(line.Line.FullName, scan.VoltsAt(line.Sample)))];
        TargetFix? fix = Named(scan, seen) ?? Unpatterned(scan, seen);
        return fix is null
            || Math.Abs(fix.Volts - scan.CenterVolts) + (EdgeWidths * fix.WidthVolts) > scan.SpanVolts / 2
            ? new Sighting(lines, null) { ModeHop = jumped }
            : new Sighting(lines.Length > 0 ? lines : [new(target.FullName, fix.Volts)], fix) { ModeHop = jumped };
    }

    public SearchFailure Explain() => account.Explain(belief, unnamedVolts, loneLines.TuningSign != 0);

    private TargetFix? Named(ScanRecord scan, IdentifyResult seen) =>
        (from match in seen.Manifolds
         from line in match.Lines
         where line.Line == target && line.Snr > 0
         let mhzPerVolt = match.MhzPerSample / scan.VoltsPerSample
         select new TargetFix(scan.VoltsAt(line.Sample), match.Direction * mhzPerVolt, match.WidthMHz / mhzPerVolt))
        .FirstOrDefault();

    /// <summary>
    /// The target where its pattern does not name it: a lone line, or a D1 line, whose pattern is symmetric.
    /// </summary>
    private TargetFix? Unpatterned(ScanRecord scan, IdentifyResult seen)
    {
        TargetFix Fix(Feature line, double mhzPerVolt) =>
            new(scan.VoltsAt(line.Sample), mhzPerVolt, line.WidthSamples * scan.VoltsPerSample);
        double NearestMHz(Func<SpectralLine, bool> rival) => band.SelectMany(manifold => manifold.Lines)
            .Where(line => line != target && rival(line)).Min(
                line => Math.Abs(line.FrequencyMHz - target.FrequencyMHz));

        int sign = loneLines.TuningSign;
        Feature? picked = seen.Manifolds.Count == 0
            ? wavemeter.Pick(scan, seen.Features, sign, NearestMHz(_ => true))
            : null;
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
