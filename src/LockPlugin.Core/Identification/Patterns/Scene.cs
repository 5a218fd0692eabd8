using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification.Patterns;

/// <summary>The peaks of one width that patterns are matched to, and what is known about the scan.</summary>
internal sealed class Scene
{
    private const double NarrowestShare = 0.6, WidestShare = 2;

    // A shorter run on a rail is the clipped top of a line, which still shows where the line is.
    private const double ClippedWidths = 2;

    public Scene(Channel channel, PeakList found, Sweep sweep, ScalePrior scale)
    {
        (Channel, Found, Sweep, Scale) = (channel, found, sweep, scale);
        Peaks = new PeakRow([.. found.Peaks.Where(peak => Shows(peak.Position, sweep.PassAt(peak.Position)))]);
        Clutter = new Clutter(Peaks, channel.Kind, Width);
        Wells = new WellMap(found, Peaks, channel.Kind);
    }

    public Channel Channel { get; }

    public PeakList Found { get; }

    public Sweep Sweep { get; }

    public ScalePrior Scale { get; }

    /// <summary>The peaks that are clear of the ends, turnarounds and clipping.</summary>
    public PeakRow Peaks { get; }

    public Clutter Clutter { get; }

    public WellMap Wells { get; }

    /// <summary>The line width that was searched for, in samples.</summary>
    public double Width => Found.Layer.WidthSamples;

    /// <summary>Whether this is one scan at a known scale, as from a rig whose cell is known.</summary>
    public bool IsOwnRig => Sweep.IsSinglePass && Scale.RoughMhzPerSample is not null;

    /// <summary>How common one manifold, in one direction, is beside unknown lines.</summary>
    public double Prevalence => IsOwnRig ? 20 : 0.6;

    /// <summary>Whether a peak's width lets it be fitted well here; if not, another layer has it.</summary>
    public bool Suits(Peak peak) => peak.Width > NarrowestShare * Width && peak.Width < WidestShare * Width;

    /// <summary>Whether a line at this sample would be seen in this pass.</summary>
    public bool Shows(double sample, Stretch pass)
    {
        for (int i = 0; i < Channel.Clipped.Count; i++)
        {
            if (Channel.Clipped[i].Length > ClippedWidths * Width && Channel.Clipped[i].Holds(sample, Width))
            {
                return false;
            }
        }

        return pass.Holds(sample, -Width);
    }
}
