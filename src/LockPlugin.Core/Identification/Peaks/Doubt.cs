using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>How tall a false bump may be beside fitted lines and at the ends, as a standard deviation.</summary>
internal sealed class Doubt
{
    // The share of a line's height that its misfit may leave beside it, and how far that reaches.
    private const double MisfitShare = 0.015, MisfitWidths = 2, ReachWidths = 30;

    // A line just outside the record cannot be fitted at all, so much more of its wing is left.
    private const double OutsideShare = 0.1;

    private readonly FittedLine[] _outside;

    public Doubt(Layer layer)
    {
        double[] bins = layer.Bins;
        int step = Math.Min((int)Math.Ceiling(layer.Width), bins.Length / 3), last = bins.Length - 1;
        FittedLine Beyond(int end, int inward) => new(
            (bins[end] - (2 * bins[end + inward]) + bins[end + (2 * inward)]) * OutsideShare / MisfitShare,
            end, layer.Width, 0);
        _outside = [Beyond(0, step), Beyond(last, -step)];
    }

    /// <summary>What these lines may leave at a bin.</summary>
    public static double Beside(IEnumerable<FittedLine> lines, double bin) => lines.Sum(line => Beside(line, bin));

    /// <summary>What these lines, and any beyond the ends, may leave at a bin.</summary>
    public double At(IEnumerable<FittedLine> lines, double bin) => Beside(lines, bin) + Beside(_outside, bin);

    /// <summary>The same for every bin, together with its noise.</summary>
    public double[] With(IEnumerable<FittedLine> lines, double[] noise)
    {
        var doubt = new double[noise.Length];
        foreach (FittedLine line in lines.Concat(_outside))
        {
            int last = Math.Min(doubt.Length - 1, (int)(line.Centre + (ReachWidths * line.Width)));
            for (int bin = Math.Max(0, (int)(line.Centre - (ReachWidths * line.Width))); bin <= last; bin++)
            {
                doubt[bin] += Beside(line, bin);
            }
        }

        for (int bin = 0; bin < doubt.Length; bin++)
        {
            doubt[bin] = Numbers.Hypot(doubt[bin], noise[bin]);
        }

        return doubt;
    }

    private static double Beside(FittedLine line, double bin) =>
        MisfitShare * Math.Abs(line.Height) / (1 + Numbers.Square((bin - line.Centre) / (MisfitWidths * line.Width)));
}
