using LockPlugin.Identification;

namespace LockPlugin.Spectra;

/// <summary>Where on its trace a manifold lies.</summary>
internal static class MatchExtent
{
    public static double FirstSample(this ManifoldMatch match) => match.Lines.Min(line => line.Sample);

    public static double LastSample(this ManifoldMatch match) => match.Lines.Max(line => line.Sample);

    /// <summary>The width of one line.</summary>
    public static double WidthSamples(this ManifoldMatch match) => match.WidthMHz / match.MhzPerSample;
}
