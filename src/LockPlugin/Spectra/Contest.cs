using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Spectra;

/// <summary>
/// Reads a trace as each kind of signal that it could be. The surest reading wins, and its names stand only if no
/// reading nearly as sure gives other names.
/// </summary>
internal static class Contest
{
    /// <summary>
    /// The lead that a name needs over another kind's, in the natural log of the odds: twenty to one.
    /// </summary>
    private const double NeededLead = 3;

    /// <summary>Each kind is a chance of a false name, so the least margin of a sure one rises by ln 4.</summary>
    private const double NeededMargin = 3.3;

    /// <summary>How well a line shape fits is judged on this many of the clearest lines.</summary>
    private const int ShapeLines = 3;

    /// <summary>The commonest first, which settles ties.</summary>
    private static readonly SignalKind[] Kinds =
        [SignalKind.Sas, SignalKind.Fm, SignalKind.Mts, SignalKind.Polarization];

    public static SpectrumReading Run(
        double[] samples, Choices choices, double[]? monitor = null, double[]? ramp = null)
    {
        // The identifier weighs all bands at once, so a name needs its margin over the other bands' too.
        Manifold[] manifolds = [.. choices.Bands.SelectMany(choices.Lines.Band)];
        SpectrumReading Read(SignalKind kind)
        {
            IdentifyResult result = ModelIdentifier.Identify(new IdentifyRequest(samples, kind, manifolds)
            {
                Monitor = monitor,
                Ramp = ramp,
                MhzPerSample = choices.MhzPerSample,
                SinglePass = choices.SinglePass,
            });

            // A candidate with no line to show has no place on the trace.
            result = result with { Candidates = [.. result.Candidates.Where(match => match.Lines.Count > 0)] };
            string band = Matches(result).FirstOrDefault()?.Manifold.Band ?? choices.Bands[0];
            return new(result, samples, kind, band) { Monitor = monitor, Ramp = ramp };
        }

        SpectrumReading winner = choices.Signal is { } known
            ? Read(known)
            : Judge([.. Kinds.AsParallel().AsOrdered().Select(Read)]);
        if (winner.Result.Manifolds.Any(match => match.Manifold.Band != winner.Band))
        {
            winner = InDoubt(winner, [], "Parts of the trace fit different bands. Give the element and the line.");
        }

        return winner with { Notes = [.. Detections(winner, choices)] };
    }

    /// <summary>Whether two readings give different names to the same stretch of a trace.</summary>
    public static bool Conflict(ManifoldMatch a, ManifoldMatch b)
    {
        double reach = a.WidthSamples();
        bool overlap = a.FirstSample() <= b.LastSample() + reach && b.FirstSample() <= a.LastSample() + reach;
        return overlap && (a.Manifold != b.Manifold || a.Direction != b.Direction
            || a.Lines.Any(x => b.Lines.Any(y => x.Line == y.Line && Math.Abs(x.Sample - y.Sample) > reach)));
    }

    /// <summary>The reading with its names turned into candidates.</summary>
    public static SpectrumReading InDoubt(SpectrumReading reading, IEnumerable<ManifoldMatch> others, string advice) =>
        reading with
        {
            Result = reading.Result with
            {
                Status = IdentifyStatus.Ambiguous,
                Manifolds = [],
                Candidates = [.. reading.Result.Manifolds, .. others],
                Advice = advice,
            },
        };

    private static SpectrumReading Judge(SpectrumReading[] readings)
    {
        // The flanks of absorption peaks can pass for a pattern of dispersive lines, but peaks fit them better.
        double peakFit = ShapeFit(readings[0]);
        readings = [.. readings.Where(reading => ShapeFit(reading) >= peakFit)];
        SpectrumReading winner = readings
            .OrderByDescending(reading => reading.Result.Manifolds.Sum(match => match.Margin))
            .ThenByDescending(ShapeFit).First();
        ManifoldMatch[] rivals =
        [
            .. readings.Where(reading => reading != winner).SelectMany(reading => Matches(reading.Result))
                .Where(rival => winner.Result.Manifolds.Any(
                    named => rival.Margin > named.Margin - NeededLead && Conflict(named, rival))),
        ];
        bool settled = rivals.Length == 0 && winner.Result.Manifolds.Any(named => named.Margin >= NeededMargin);
        return settled || !winner.IsIdentified
            ? winner
            : InDoubt(winner, rivals, "The names depend on the kind of signal. Say which it is.");
    }

    private static IEnumerable<string> Detections(SpectrumReading winner, Choices choices)
    {
        if (choices.Signal is null)
        {
            yield return !winner.IsIdentified ? "Tried every kind of signal."
                : winner.Signal == SignalKind.Sas ? "Detected the signal kind sas."
                : $"Detected a dispersive signal. It fits {WireNames.Of(winner.Signal)} best, " +
                    "but those kinds look alike.";
        }

        if (choices.Bands.Count > 1)
        {
            yield return winner.IsIdentified
                ? $"Detected the band {winner.Band}."
                : $"Tried the bands {string.Join(", ", choices.Bands)}; naming one may settle it.";
        }
    }

    private static IEnumerable<ManifoldMatch> Matches(IdentifyResult result) =>
        result.Manifolds.Concat(result.Candidates);

    private static double ShapeFit(SpectrumReading reading) =>
        reading.Result.Features.Select(line => line.Snr * line.Snr)
            .OrderByDescending(fit => fit).Take(ShapeLines).Sum();
}
