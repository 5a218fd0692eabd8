using LockPlugin.Atoms;

namespace LockPlugin.Identification;

/// <summary>Carries a manifold's names from the absorption channel to the signal that was recorded with it.</summary>
/// <param name="monitored">What the absorption channel is sure of.</param>
internal sealed class MonitorEvidence(ManifoldMatch monitored)
{
    // The two detectors' lines may be this many widths apart, through their filters' delays.
    private const double SameLineWidths = 0.7;

    private double Reach => SameLineWidths * monitored.WidthMHz / monitored.MhzPerSample;

    /// <summary>Confirms, disputes or adds to what the signal showed by itself.</summary>
    public void Merge(Feature[] features, List<ManifoldMatch> sure, List<ManifoldMatch> candidates)
    {
        if (sure.Find(Overlaps) is { } own)
        {
            if (own.Manifold != monitored.Manifold || own.Direction != monitored.Direction
                || own.Lines.Any(seen => NearestLine(seen.Sample) != seen.Line))
            {
                sure.Remove(own);
                candidates.InsertRange(0, [own with { Margin = 0 }, monitored with { Margin = 0 }]);
            }

            return;
        }

        (SpectralLine Line, Feature? Feature)[] lines =
            [.. monitored.Manifold.Lines.Select(line => (line, FeatureAt(line, features)))];
        Feature? tallest = lines.Select(line => line.Feature).OfType<Feature>()
            .OrderByDescending(feature => Math.Abs(feature.Amplitude)).FirstOrDefault();
        if (tallest is null)
        {
            return;
        }

        candidates.RemoveAll(Overlaps);
        sure.Add(monitored with
        {
            WidthMHz = tallest.WidthSamples * monitored.MhzPerSample,
            Lines =
            [
                .. from one in lines
                   where one.Feature is not null || monitored.Lines.Any(seen => seen.Line == one.Line)
                   select one.Feature is { } feature
                       ? new LineMatch(one.Line, feature.Sample, feature.Amplitude, feature.Snr)
                       : new LineMatch(one.Line, SampleOf(one.Line), 0, 0),
            ],
        });
    }

    private Feature? FeatureAt(SpectralLine line, Feature[] features)
    {
        double sample = SampleOf(line);
        return features.Where(one => Math.Abs(one.Sample - sample) < Reach && NearestLine(one.Sample) == line)
            .OrderByDescending(one => one.Snr).FirstOrDefault();
    }

    // Measured from the nearest line that the monitor shows, so that the scan's curvature matters little.
    private double SampleOf(SpectralLine line)
    {
        LineMatch near = monitored.Lines.OrderBy(seen => Math.Abs(seen.Line.FrequencyMHz - line.FrequencyMHz)).First();
        double apartMHz = line.FrequencyMHz - near.Line.FrequencyMHz;
        return near.Sample + (monitored.Direction * apartMHz / monitored.MhzPerSample);
    }

    private SpectralLine NearestLine(double sample) =>
        monitored.Manifold.Lines.OrderBy(line => Math.Abs(SampleOf(line) - sample)).First();

    private bool Overlaps(ManifoldMatch other) =>
        other.Lines.Min(line => line.Sample) <= monitored.Lines.Max(line => line.Sample) + Reach
        && other.Lines.Max(line => line.Sample) >= monitored.Lines.Min(line => line.Sample) - Reach;
}
