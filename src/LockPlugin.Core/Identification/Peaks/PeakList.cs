using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>The peaks of about one width in a channel, in order, and what is left of it without them.</summary>
internal sealed class PeakList(Layer layer, Peak[] peaks, double[] rest, double[] doubt)
{
    public Layer Layer => layer;

    public Peak[] Peaks => peaks;

    /// <summary>The layer's bins, less the fitted lines.</summary>
    public double[] Rest => rest;

    /// <summary>The standard deviation of the height of a line at this sample.</summary>
    public double DoubtAt(double sample) =>
        doubt[Numbers.Clamp((int)Math.Round(layer.ToBin(sample)), 0, doubt.Length - 1)];
}
