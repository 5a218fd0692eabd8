using System.Text.Json.Nodes;
using LockPlugin.Cli.Plots;
using LockPlugin.Noise;
using ScottPlot;
using static LockPlugin.Cli.Plots.NoisePlot;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>The fit to a recorded beat note.</summary>
internal sealed class BeatReport(string source, BeatSpectrum spectrum, string[] notes) : INoiseReport
{
    private const int PlottedWidths = 8;

    private readonly VoigtLine? line = spectrum.Fit();

    public bool Measured => line is not null;

    public IEnumerable<string> Summary()
    {
        if (line is null)
        {
            return [$"{source}: no line stands 6 dB above the floor with both flanks in view.", .. notes];
        }

        return
        [
            $"{source}: beat note at {line.CenterHz / 1e6:F4} MHz, {Hz(line.WidthHz)} wide at half maximum " +
            $"(Lorentzian part {Hz(line.LorentzianHz)}, Gaussian part {Hz(line.GaussianHz)}).",
            $"If the two lasers are alike and independent, each is {Hz(line.SingleLaserWidthHz)} wide.",
            spectrum.Blurs(line)
                ? $"These are upper limits: the resolution is only {Hz(spectrum.ResolutionHz)}."
                : $"The resolution is {Hz(spectrum.ResolutionHz)}.",
            .. notes,
        ];
    }

    public JsonObject Figures() => line is null ? [] : new()
    {
        ["centerHz"] = line.CenterHz,
        ["widthHz"] = line.WidthHz,
        ["lorentzianHz"] = line.LorentzianHz,
        ["gaussianHz"] = line.GaussianHz,
        ["singleLaserWidthHz"] = line.SingleLaserWidthHz,
        ["resolutionHz"] = spectrum.ResolutionHz,
        ["limitedByResolution"] = spectrum.Blurs(line),
    };

    public Plot Panel()
    {
        BeatSpectrum shown = line is null ? spectrum : spectrum.Around(line, PlottedWidths);
        (double centerHz, double peak) = (line?.CenterHz ?? 0, line?.Power(line.CenterHz) ?? shown.Power.Max());
        Plot plot = Figure.Panel(
            line is null ? $"{source}: no beat note" : $"{source}: {Hz(line.WidthHz)} wide",
            $"Frequency from {centerHz / 1e6:F4} MHz (kHz)",
            "Power from the peak (dB)");
        double[] khz = [.. shown.Hz.Select(hz => (hz - centerHz) / 1e3)];
        double[] FromPeak(IEnumerable<double> powers) => [.. powers.Select(power => Decibels(power / peak))];
        plot.Add.SignalXY(khz, FromPeak(shown.Power), Figure.Colors[0]).LegendText = "recorded";
        if (line is not null)
        {
            var fit = plot.Add.ScatterLine(khz, FromPeak(shown.Hz.Select(line.Power)), Figure.Colors[1]);
            (fit.LegendText, fit.LineWidth) = ("Voigt fit", 2);
        }

        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }
}
