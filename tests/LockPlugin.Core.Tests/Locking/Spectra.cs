using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

/// <summary>Spectra that the simulated cell does not make.</summary>
internal static class Spectra
{
    private const double MhzPerSample = 0.25;

    /// <summary>
    /// 3.3 GHz of dispersive lines, placed in MHz from the target, which lies that far from the low end.
    /// </summary>
    public static SimulationOptions Of(double targetMHz, params (double MHz, double Height)[] lines)
    {
        var noise = new Random(1);
        double[] samples =
            [.. Enumerable.Range(0, 13_200).Select(i => (0.02 * (noise.NextDouble() - 0.5)) + lines.Sum(line =>
        {
            double x = ((i * MhzPerSample) - targetMHz - line.MHz) / 7;
            return 3 * line.Height * x / Math.Pow(1 + (x * x), 2);
        }))];
        return new SimulationOptions { Replay = new RecordedSpectrum(samples, MhzPerSample, targetMHz / MhzPerSample) };
    }
}
