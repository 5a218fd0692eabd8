using LockPlugin.Noise;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace LockPlugin.Cli.Plots;

/// <summary>Draws frequency-noise spectra, and spells their quantities.</summary>
internal static class NoisePlot
{
    /// <summary>Keeps the logarithm of a silent channel finite.</summary>
    private const double Tiny = 1e-30;

    /// <summary>A frequency to three digits, with its prefix: <c>840 kHz</c>.</summary>
    public static string Hz(double hz) => hz switch
    {
        >= 999.5e6 => $"{hz / 1e9:G3} GHz",
        >= 999.5e3 => $"{hz / 1e6:G3} MHz",
        >= 999.5 => $"{hz / 1e3:G3} kHz",
        _ => $"{hz:G3} Hz",
    };

    public static double Decibels(double ratio) => 10 * Log(ratio);

    /// <summary>
    /// Spectra over the same band on logarithmic axes, with the line above which noise broadens a laser.
    /// </summary>
    public static Plot Densities(string title, params (string Name, FrequencyNoise Noise)[] spectra)
    {
        Plot plot = Figure.Panel(title, "Fourier frequency", "Frequency noise (Hz²/Hz)");
        foreach ((int i, (string name, FrequencyNoise noise)) in spectra.Index())
        {
            var curve = plot.Add.ScatterLine(
                noise.Bands.Select(band => Log(band.CenterHz)).ToArray(),
                noise.Bands.Select(band => Log(band.Hz2PerHz)).ToArray(),
                Figure.Colors[i]);
            (curve.LegendText, curve.LineWidth) = (name, 2);
        }

        double[] ends = [spectra[0].Noise.LowHz, spectra[0].Noise.HighHz];
        var beta = plot.Add.ScatterLine(
            ends.Select(Log).ToArray(), ends.Select(FrequencyNoise.BetaLine).Select(Log).ToArray(), Colors.Gray);
        (beta.LegendText, beta.LinePattern) = ("β line: noise above it broadens the laser", LinePattern.Dashed);
        plot.Axes.Bottom.TickGenerator = Decades(power => Hz(Math.Pow(10, power)));
        plot.Axes.Left.TickGenerator = Decades(power => $"1e{power:F0}");
        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }

    private static double Log(double value) => Math.Log10(value > Tiny ? value : Tiny);

    private static NumericAutomatic Decades(Func<double, string> label) =>
        new() { IntegerTicksOnly = true, MinorTickGenerator = new LogMinorTickGenerator(), LabelFormatter = label };
}
