using LockPlugin.Identification;

namespace LockPlugin.Spectra;

/// <summary>
/// Reads a trace as each band and kind of signal that it could be. The reading that explains the most wins, and its
/// names stand only if no reading nearly as good gives other names.
/// </summary>
internal static class Contest
{
    /// <summary>A reading that explains this share of what the winner does is a rival.</summary>
    private const double RivalShare = 0.85;

    /// <summary>The commonest first, which settles ties.</summary>
    private static readonly SignalKind[] Kinds = [SignalKind.Sas, SignalKind.Fm, SignalKind.Mts, SignalKind.Polarization];

    public static SpectrumReading Run(double[] samples, Choices choices, double[]? monitor = null, double[]? ramp = null)
    {
        (string Band, SignalKind Kind)[] entries =
            [.. from band in choices.Bands from kind in choices.Signal is { } known ? [known] : Kinds select (band, kind)];
        SpectrumReading Read((string Band, SignalKind Kind) entry)
        {
            var request = new IdentifyRequest(samples, entry.Kind, choices.Lines.Band(entry.Band))
            {
                Monitor = monitor,
                Ramp = ramp,
                MhzPerSample = choices.MhzPerSample,
                SinglePass = choices.SinglePass,
            };
            IdentifyResult result = ModelIdentifier.Identify(request);

            // A candidate with no line to show has no place on the trace.
            result = result with { Candidates = [.. result.Candidates.Where(match => match.Lines.Count > 0)] };
            return new(result, samples, entry.Kind, entry.Band) { Monitor = monitor, Ramp = ramp };
        }

        if (entries.Length == 1)
        {
            return Read(entries[0]);
        }

        SpectrumReading winner = Judge([.. entries.AsParallel().AsOrdered().Select(Read)]);
        string how = winner.IsIdentified ? "Detected" : "Of all that were tried, the nearest is";
        winner = choices.Signal is null ? winner.Noting($"{how} the signal kind {WireNames.Of(winner.Signal)}.") : winner;
        return choices.Bands.Count > 1 ? winner.Noting($"{how} the band {winner.Band}.") : winner;
    }

    /// <summary>Whether two readings give different names to the same stretch of a trace.</summary>
    public static bool Conflict(ManifoldMatch a, ManifoldMatch b)
    {
        double reach = a.WidthMHz / a.MhzPerSample;
        bool overlap = a.Lines.Min(line => line.Sample) <= b.Lines.Max(line => line.Sample) + reach
            && b.Lines.Min(line => line.Sample) <= a.Lines.Max(line => line.Sample) + reach;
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
        SpectrumReading winner = readings.OrderByDescending(reading => reading.IsIdentified)
            .ThenByDescending(reading => Best(reading).Sum(Weight)).First();
        ManifoldMatch[] rivals =
        [
            .. from reading in readings
               where reading != winner
               from match in Best(reading)
               where winner.Result.Manifolds.Any(named => Conflict(named, match))
                   && Best(reading).Sum(Weight) >= RivalShare * winner.Result.Manifolds.Sum(Weight)
               select match,
        ];
        return rivals.Length == 0 ? winner : InDoubt(
            winner,
            rivals.GroupBy(match => match.Manifold).Select(group => group.First()),
            "The lines fit more than one band or kind of signal. Give the element, the line and the signal.");
    }

    private static IEnumerable<ManifoldMatch> Best(SpectrumReading reading) =>
        reading.IsIdentified ? reading.Result.Manifolds : reading.Result.Candidates.Take(1);

    /// <summary>How much of the trace a match explains: every line counts, and a clearer one somewhat more.</summary>
    private static double Weight(ManifoldMatch match) => match.Lines.Sum(line => Math.Log(1 + Math.Abs(line.Snr)));
}
