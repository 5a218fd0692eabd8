using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Carries names from the absorption channel to the signal that was recorded with it.</summary>
internal static class MonitorEvidence
{
    // The two detectors' lines may be this many widths apart, through their filters' delays.
    private const double SameLineWidths = 0.7;

    /// <summary>Confirms, disputes or adds to what the signal showed by itself.</summary>
    public static void Merge(
        ManifoldMatch monitored, ChannelAnalysis signal, List<ManifoldMatch> sure, List<ManifoldMatch> candidates)
    {
        double reach = SameLineWidths * monitored.WidthMHz / monitored.MhzPerSample;
        if (sure.Find(match => Overlap(match, monitored, reach)) is { } own)
        {
            if (own.Manifold != monitored.Manifold || own.Direction != monitored.Direction)
            {
                sure.Remove(own);
                candidates.InsertRange(0, [own with { Margin = 0 }, monitored with { Margin = 0 }]);
            }

            return;
        }

        Feature[] features =
        [
            .. from peak in signal.Best?.Scene.Peaks ?? []
               where peak.Significance >= Peak.Clear
               select ModelIdentifier.ToFeature(peak, signal.Channel),
        ];
        var lines = new List<LineMatch>();
        double widthMHz = monitored.WidthMHz, tallest = 0;
        foreach (Atoms.SpectralLine line in monitored.Manifold.Lines)
        {
            LineMatch nearest = monitored.Lines.OrderBy(seen => Math.Abs(seen.Line.FrequencyMHz - line.FrequencyMHz)).First();
            double sample = nearest.Sample
                + (monitored.Direction * (line.FrequencyMHz - nearest.Line.FrequencyMHz) / monitored.MhzPerSample);
            Feature? feature = features.OrderBy(one => Math.Abs(one.Sample - sample)).FirstOrDefault();
            if (feature is not null && Math.Abs(feature.Sample - sample) < reach && IsNearest(line, feature.Sample - sample, monitored))
            {
                lines.Add(new LineMatch(line, feature.Sample, feature.Amplitude, feature.Snr));
                if (Math.Abs(feature.Amplitude) > tallest)
                {
                    (tallest, widthMHz) = (Math.Abs(feature.Amplitude), feature.WidthSamples * monitored.MhzPerSample);
                }
            }
            else if (nearest.Line == line)
            {
                lines.Add(new LineMatch(line, sample, 0, 0));
            }
        }

        candidates.RemoveAll(match => Overlap(match, monitored, reach));
        sure.Add(monitored with { WidthMHz = widthMHz, Lines = lines });
    }

    // Whether no other line of the manifold is nearer to a feature that is this many samples off.
    private static bool IsNearest(Atoms.SpectralLine line, double samplesOff, ManifoldMatch match)
    {
        double mhz = line.FrequencyMHz + (match.Direction * samplesOff * match.MhzPerSample);
        return match.Manifold.Lines.OrderBy(other => Math.Abs(other.FrequencyMHz - mhz)).First() == line;
    }

    private static bool Overlap(ManifoldMatch a, ManifoldMatch b, double reach) =>
        a.Lines.Count > 0
        && a.Lines.Min(line => line.Sample) <= b.Lines.Max(line => line.Sample) + reach
        && b.Lines.Min(line => line.Sample) <= a.Lines.Max(line => line.Sample) + reach;
}
