using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>The Doppler wells about a layer's peaks, each fitted when it is first asked for.</summary>
internal sealed class WellMap(PeakList found, PeakRow peaks, SignalKind kind)
{
    // A well is this many line widths across, from badly broadened lines to natural ones in a warm cell.
    private const double NarrowestWidths = 6, WidestWidths = 130;

    // Enough for the tallest lines of a few passes. It bounds the time spent on records that are full of peaks.
    private const int MostPeaks = 24;

    private readonly Dictionary<Peak, DopplerWell?> _wells = [];
    private readonly double _leastSize =
        peaks.Certain.Select(peak => peak.Size).OrderByDescending(size => size).ElementAtOrDefault(MostPeaks);

    private WellFinder? _finder;

    /// <summary>The well that a peak sits in, if the signal shows one.</summary>
    public DopplerWell? At(Peak peak)
    {
        if (!DopplerWell.ShowsIn(kind) || peak.Significance < Peak.Certain || peak.Size <= _leastSize)
        {
            return null;
        }

        return _wells.TryGetValue(peak, out DopplerWell? well) ? well : _wells[peak] = Fit(peak);
    }

    private DopplerWell? Fit(Peak peak)
    {
        Layer layer = found.Layer;
        _finder ??= new WellFinder(found.Rest, layer.Shape.IsDispersive);

        // A line makes the gas clearer, so it points out of its well; and a peak's derivative falls through its centre.
        // Anything much shallower than the line is the line's own misfit.
        double leastHeight = (layer.Shape.IsDispersive ? 0.1 : -0.7) * peaks.Polarity * peak.Size;
        var widths = new Stretch(NarrowestWidths * layer.Width, WidestWidths * layer.Width);
        return _finder.Around(layer.ToBin(peak.Position), widths, leastHeight) is { } well
            ? new DopplerWell(layer.ToSample(well.Centre), well.Width * layer.BinSamples)
            : null;
    }
}
