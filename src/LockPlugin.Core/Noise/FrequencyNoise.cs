namespace LockPlugin.Noise;

/// <summary>A stretch of Fourier frequencies, with the mean one-sided density of frequency noise over it.</summary>
internal readonly record struct NoiseBand(double LowHz, double HighHz, double Hz2PerHz)
{
    public double WidthHz => HighHz - LowHz;

    public double CenterHz => (LowHz + HighHz) / 2;
}

/// <summary>A laser's frequency-noise spectrum, in adjoining bands that widen with frequency.</summary>
internal sealed class FrequencyNoise(IReadOnlyList<NoiseBand> bands)
{
    /// <summary>Forty bands a decade.</summary>
    private const double BandRatio = 1.06;

    private static readonly double EightLn2 = 8 * Math.Log(2);

    public IReadOnlyList<NoiseBand> Bands => bands;

    public double LowHz => bands[0].LowHz;

    public double HighHz => bands[bands.Count - 1].HighHz;

    public double RmsHz => Math.Sqrt(bands.Sum(band => band.Hz2PerHz * band.WidthHz));

    /// <summary>
    /// The full width at half maximum by the beta-separation line (Di Domenico, Schilt and Thomann, 2010): only noise
    /// above that line broadens the laser, and the rest goes into its wings. Exact for white and for slow noise.
    /// </summary>
    public double BetaLinewidthHz => Math.Sqrt(EightLn2 * bands.Sum(
        band => band.Hz2PerHz * Math.Max(0, Math.Min(band.WidthHz, (band.Hz2PerHz / BetaLine(1)) - band.LowHz))));

    /// <summary>
    /// Whether the noise is still above the beta line at the top, so that faster noise would add width.
    /// </summary>
    public bool IsCutShort => bands[bands.Count - 1].Hz2PerHz > BetaLine(HighHz);

    /// <summary>The density, in Hz²/Hz, above which noise at this frequency broadens the line.</summary>
    public static double BetaLine(double hz) => EightLn2 * hz / (Math.PI * Math.PI);

    /// <summary>Samples a density that is given in Hz²/Hz.</summary>
    public static FrequencyNoise Of(Func<double, double> density, double lowHz, double highHz)
    {
        var bands = new List<NoiseBand>();
        for (double from = lowHz; from < highHz; from *= BandRatio)
        {
            double to = Math.Min(highHz, from * BandRatio);
            bands.Add(new(from, to, density(Math.Sqrt(from * to))));
        }

        return new(bands);
    }

    /// <summary>
    /// Measures a signal that is proportional to the laser's frequency, as an error signal on its line is.
    /// </summary>
    public static FrequencyNoise Measure(double[] signal, double sampleRateHz, double hzPerUnit)
    {
        (double stepHz, double[] density) = Periodogram.Of(signal, sampleRateHz);
        var bands = new List<NoiseBand>();
        for (int from = Periodogram.SpoiledBins, to; from < density.Length; from = to)
        {
            to = (int)Math.Ceiling(from * BandRatio);

            // A sliver at the top would be too noisy to judge by.
            to = to * BandRatio > density.Length ? density.Length : to;
            double mean = new ArraySegment<double>(density, from, to - from).Average();
            bands.Add(new((from - 0.5) * stepHz, (to - 0.5) * stepHz, mean * hzPerUnit * hzPerUnit));
        }

        return new(bands);
    }

    /// <summary>The mean of spectra that have the same bands.</summary>
    public static FrequencyNoise Mean(IReadOnlyList<FrequencyNoise> spectra) => new(
        [.. spectra[0].Bands.Select(
            (band, i) => band with { Hz2PerHz = spectra.Average(one => one.Bands[i].Hz2PerHz) })]);
}
