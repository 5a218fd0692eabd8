using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace LockPlugin.Noise;

/// <summary>The power spectrum of a beat note, and the line in it.</summary>
/// <param name="Hz">Rising frequencies, at least <see cref="MinPoints"/> of them.</param>
/// <param name="Power">Linear power at each, in any unit.</param>
/// <param name="ResolutionHz">The narrowest line that it could show.</param>
internal sealed record BeatSpectrum(double[] Hz, double[] Power, double ResolutionHz)
{
    public const int MinPoints = 16;

    /// <summary>The fit reaches this many widths each way: into the wings, but short of servo bumps.</summary>
    private const int FittedWidths = 4;
    private const int MaxFittedPoints = 400;

    /// <summary>A line must stand this many times above the floor: 6 dB.</summary>
    private const double MinContrast = 3;

    /// <summary>Points below this share of the peak weigh equally, so that the core decides the width.</summary>
    private const double CoreShare = 0.05;

    /// <summary>The spectrum of a photodiode's signal against time.</summary>
    public static BeatSpectrum Of(double[] samples, double sampleRateHz)
    {
        (double stepHz, double[] density) = Periodogram.Of(samples, sampleRateHz);
        double[] power = [.. density.Skip(Periodogram.SpoiledBins)];
        double[] hz = [.. power.Select((_, i) => (i + Periodogram.SpoiledBins) * stepHz)];
        return new(hz, power, Periodogram.WindowWidthBins * stepHz);
    }

    /// <summary>Whether the line is too narrow for this spectrum, so that its width is only an upper limit.</summary>
    public bool Blurs(VoigtLine line) => line.WidthHz < 3 * ResolutionHz;

    /// <summary>The strongest line; null unless one stands clear of the floor, with both flanks in view.</summary>
    public VoigtLine? Fit()
    {
        VoigtLine? line = Guess();

        // The second pass has a better window, and restarts a simplex that may have stalled.
        for (int pass = 0; pass < 2 && line is not null; pass++)
        {
            line = line.Height > 0 ? Around(line, FittedWidths).Refine(line) : null;
        }

        return line is not null && line.Height > MinContrast * line.Floor
            && line.CenterHz - line.WidthHz > Hz[0] && line.CenterHz + line.WidthHz < Hz[Hz.Length - 1]
            ? line
            : null;
    }

    /// <summary>The part within so many widths of a line, averaged down to a few hundred points.</summary>
    public BeatSpectrum Around(VoigtLine line, double widths)
    {
        double reachHz = Math.Max(widths * line.WidthHz, MinPoints * StepHz);
        int[] near = [.. Enumerable.Range(0, Hz.Length).Where(i => Math.Abs(Hz[i] - line.CenterHz) <= reachHz)];
        int size = 1 + (near.Length / MaxFittedPoints);
        double Mean(double[] values, int first) => new ArraySegment<double>(values, first, size).Average();
        double[] Thin(double[] values) =>
            [.. Enumerable.Range(0, near.Length / size).Select(i => Mean(values, near[i * size]))];
        return new(Thin(Hz), Thin(Power), ResolutionHz);
    }

    private double StepHz => (Hz[Hz.Length - 1] - Hz[0]) / (Hz.Length - 1);

    /// <summary>
    /// The box that best matches the spectrum; unlike the highest point, it is not misled by scatter.
    /// </summary>
    private VoigtLine Guess()
    {
        double floor = Power.LowerQuartile();
        double[] sums = new double[Power.Length + 1];
        for (int i = 0; i < Power.Length; i++)
        {
            sums[i + 1] = sums[i] + Power[i] - floor;
        }

        (double Score, int Start, int Size) best = (0, 0, 1);
        for (int size = 1; size < Power.Length; size += 1 + (size / 2))
        {
            for (int start = 0; start + size <= Power.Length; start++)
            {
                double score = (sums[start + size] - sums[start]) / Math.Sqrt(size);
                best = score > best.Score ? (score, start, size) : best;
            }
        }

        return new(Hz[best.Start + (best.Size / 2)], best.Size * StepHz, 0.5, best.Score / Math.Sqrt(best.Size), floor);
    }

    private VoigtLine? Refine(VoigtLine start)
    {
        if (Hz.Length < MinPoints / 2)
        {
            return null;
        }

        // Every value of the parameters gives a valid line, so the search needs no bounds.
        VoigtLine Line(Vector<double> p) => new(
            start.CenterHz + (p[0] * start.WidthHz),
            Math.Max(StepHz / 2, start.WidthHz * Math.Exp(p[1])),
            (1 + Math.Sin(p[2])) / 2,
            start.Height * Math.Exp(p[3]),
            start.Height * p[4] * p[4]);

        // Whittle's likelihood, because a spectrum's scatter grows with its power.
        double Cost(Vector<double> p)
        {
            VoigtLine line = Line(p);
            return Hz.Select((hz, i) =>
            {
                double expected = (line.Power(hz) / start.Height) + CoreShare;
                return Math.Log(expected / CoreShare) + (((Power[i] / start.Height) + CoreShare) / expected);
            }).Average();
        }

        try
        {
            var first = Vector<double>.Build.Dense([0, 0, 0, 0, Math.Sqrt(start.Floor / start.Height)]);
            var steps = Vector<double>.Build.Dense([0.2, 0.3, 0.8, 0.3, 0.1]);
            return Line(
                NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Cost), first, steps, 1e-9, 5000).MinimizingPoint);
        }
        catch (MaximumIterationsException)
        {
            return null;
        }
    }
}
