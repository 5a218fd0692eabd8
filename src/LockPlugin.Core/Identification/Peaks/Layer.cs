using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>A channel seen at one line width: binned to suit it, with the wavelet that finds such lines.</summary>
internal sealed class Layer
{
    private const double BinsPerWidth = 4;

    // Waves longer than this many widths count as baseline. Peaks sit on Doppler wells and pedestals, which a short
    // cut-off takes out better; a dispersive line's baseline is flatter, and its two lobes need more room.
    private const double PeakBaselineWidths = 4, DispersiveBaselineWidths = 6;

    // No detail below this share of the range is believed, however clean the trace.
    private const double FinestDetail = 3e-4;

    private readonly BaselineFilter _baseline;
    private readonly double[] _kernel;

    public Layer(Channel channel, double widthSamples)
    {
        Shape = LineShape.Of(channel.Kind);
        BinSamples = Math.Max(1, widthSamples / BinsPerWidth);
        Width = widthSamples / BinSamples;
        Bins = channel.Sums.Bins(BinSamples);
        _baseline = BaselineFor(Bins.Length);

        _kernel = Shape.Kernel(Width);
        var alone = new double[3 * _kernel.Length];
        _kernel.CopyTo(alone, _kernel.Length);
        double[] filtered = BaselineFor(alone.Length).Apply(alone);
        double energy = Vectors.Dot(alone, filtered);
        _kernel = Array.ConvertAll(_kernel, tap => tap / energy);
        NoiseGain = Math.Sqrt(Vectors.Dot(filtered, filtered)) / energy;
        double binNoise =
            Math.Max(channel.Noise / Math.Sqrt(BinSamples), channel.StepNoise / Math.Pow(BinSamples, 0.25));
        LeastNoise = Math.Max(FinestDetail, binNoise * NoiseGain);
    }

    public LineShape Shape { get; }

    public double[] Bins { get; }

    public double BinSamples { get; }

    /// <summary>The line width, in bins.</summary>
    public double Width { get; }

    public double WidthSamples => Width * BinSamples;

    /// <summary>The noise of <see cref="Heights"/> for unit white noise in each bin.</summary>
    public double NoiseGain { get; }

    /// <summary>The least noise of <see cref="Heights"/> to assume. A digitiser's steps average down slowly.</summary>
    public double LeastNoise { get; }

    public double ToSample(double bin) => ((bin + 0.5) * BinSamples) - 0.5;

    public double ToBin(double sample) => ((sample + 0.5) / BinSamples) - 0.5;

    public BaselineFilter BaselineFor(int length) =>
        new(length, (Shape.IsDispersive ? DispersiveBaselineWidths : PeakBaselineWidths) * Math.Max(2.5, Width));

    /// <summary>For each bin, the height of the line centred there that best fits the values.</summary>
    public double[] Heights(double[] values) => Vectors.Correlate(_baseline.Apply(values), _kernel);
}
