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

    private readonly VoigtLine? _line = spectrum.Fit();

    public bool Measured => _line is not null;

    public IEnumerable<string> Summary()
    {
        if (_line is null)
        {
            return [$"{source}: no line stands 6 dB above the floor with both flanks in view.", .. notes];
        }

        return
        [
            $"{source}: beat note at {_line.CenterHz / 1e6:F4} MHz, {Hz(_line.WidthHz)} wide at half maximum " +
            $"(Lorentzian part {Hz(_line.LorentzianHz)}, Gaussian part {Hz(_line.GaussianHz)}).",
            $"If the two lasers are alike and independent, each is {Hz(_line.SingleLaserWidthHz)} wide.",
            spectrum.Blurs(_line)
                ? $"These are upper limits: the resolution is only {Hz(spectrum.ResolutionHz)}."
                : $"The resolution is {Hz(spectrum.ResolutionHz)}.",
            .. notes,
        ];
    }

    public JsonObject Figures() => _line is null ? [] : new()
    {
        ["centerHz"] = _line.CenterHz,
        ["widthHz"] = _line.WidthHz,
        ["lorentzianHz"] = _line.LorentzianHz,
        ["gaussianHz"] = _line.GaussianHz,
        ["singleLaserWidthHz"] = _line.SingleLaserWidthHz,
        ["resolutionHz"] = spectrum.ResolutionHz,
        ["limitedByResolution"] = spectrum.Blurs(_line),
    };

    public Plot Panel()
    {
        BeatSpectrum shown = _line is null ? spectrum : spectrum.Around(_line, PlottedWidths);
        (double centerHz, double peak) = (_line?.CenterHz ?? 0, _line?.Power(_line.CenterHz) ?? shown.Power.Max());
        Plot plot = Figure.Panel(
            _line is null ? $"{source}: no beat note" : $"{source}: {Hz(_line.WidthHz)} wide",
            $"Frequency from {centerHz / 1e6:F4} MHz (kHz)",
            "Power from the peak (dB)");
        double[] khz = [.. shown.Hz.Select(hz => (hz - centerHz) / 1e3)];
        double[] FromPeak(IEnumerable<double> powers) => [.. powers.Select(power => Decibels(power / peak))];
        plot.Add.SignalXY(khz, FromPeak(shown.Power), Figure.Colors[0]).LegendText = "recorded";
        if (_line is not null)
        {
            var fit = plot.Add.ScatterLine(khz, FromPeak(shown.Hz.Select(_line.Power)), Figure.Colors[1]);
            (fit.LegendText, fit.LineWidth) = ("Voigt fit", 2);
        }

        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }
}
