using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Peaks in sample order, to be looked up by position.</summary>
internal sealed class PeakRow(Peak[] peaks)
{
    private readonly double[] _positions = [.. peaks.Select(peak => peak.Position)];

    public Peak[] All => peaks;

    /// <summary>The peaks that are surely not noise.</summary>
    public Peak[] Certain { get; } = Array.FindAll(peaks, peak => peak.Significance >= Peak.Certain);

    /// <summary>The sign of most lines.</summary>
    public int Polarity { get; } = Math.Sign(peaks.Sum(peak => peak.Height * peak.Size));

    public int IndexOf(Peak peak) => Numbers.CountBelow(_positions, peak.Position);

    /// <summary>The indices of the peaks between two samples; the end is not included.</summary>
    public (int Start, int End) Between(double from, double to) =>
        (Numbers.CountBelow(_positions, from), Numbers.CountBelow(_positions, to));
}
