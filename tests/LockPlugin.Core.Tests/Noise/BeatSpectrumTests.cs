using LockPlugin.Noise;

namespace LockPlugin.Core.Tests.Noise;

public class BeatSpectrumTests
{
    private const double RateHz = 2e6;
    private const int Samples = 1 << 16;

    [Test]
    public void Fit_WhiteFrequencyNoise_FindsALorentzianOfPiTimesTheDensity([Range(1, 3)] int seed)
    {
        VoigtLine line = Beat(_ => 1e4, seed).Fit();

        Assert.That(line.CenterHz, Is.EqualTo(RateHz / 4).Within(2e3));
        Assert.That(line.WidthHz, Is.EqualTo(Math.PI * 1e4).Within(10).Percent);
        Assert.That(line.SingleLaserWidthHz / line.WidthHz, Is.EqualTo(0.5).Within(0.06));
    }

    [Test]
    public void Fit_SlowFrequencyNoise_FindsAGaussianOfTheSameRms([Range(1, 3)] int seed)
    {
        VoigtLine line = Beat(hz => hz < 1e4 ? 2.5e5 : 0, seed).Fit();

        Assert.That(line.WidthHz, Is.EqualTo(2.3548 * 5e4).Within(10).Percent);
        Assert.That(line.SingleLaserWidthHz / line.WidthHz, Is.EqualTo(Math.Sqrt(0.5)).Within(0.04));
    }

    [Test]
    public void Fit_ConvolvedProfile_SeparatesItsParts()
    {
        double Voigt(double hz) => Enumerable.Range(-300, 601).Select(i => i * 1e3)
            .Sum(shift => Math.Pow(2, -Math.Pow(2 * shift / 6e4, 2)) / (1 + Math.Pow(2 * (hz - shift) / 4e4, 2)));
        double[] hz = [.. Enumerable.Range(-200, 501).Select(i => 8e7 + (i * 2e3))];

        VoigtLine line = new BeatSpectrum(hz, [.. hz.Select(at => 1e-9 * (Voigt(at - 8e7) + 0.1))], 2e3).Fit();

        Assert.That(Voigt(line.WidthHz / 2) / Voigt(0), Is.EqualTo(0.5).Within(0.01));
        Assert.That(line.GaussianHz, Is.EqualTo(6e4).Within(10).Percent);
        Assert.That(line.LorentzianHz, Is.EqualTo(4e4).Within(10).Percent);
    }

    [Test]
    public void Fit_PureTone_IsMarkedAsUnresolved()
    {
        BeatSpectrum spectrum = Beat(_ => 0, seed: 1);

        Assert.That(spectrum.Blurs(spectrum.Fit()), Is.True);
    }

    [Test]
    public void Fit_NoiseAloneOrSilence_FindsNothing([Range(0, 12)] int seed)
    {
        double[] volts = NoiseSynthesis.FrequencyHz(_ => seed, RateHz, seed % 2 == 0 ? 4096 : 512, seed);

        Assert.That(BeatSpectrum.Of(volts, RateHz).Fit(), Is.Null);
    }

    private static BeatSpectrum Beat(Func<double, double> density, int seed) => BeatSpectrum.Of(
        NoiseSynthesis.Beat(NoiseSynthesis.FrequencyHz(density, RateHz, Samples, seed), RateHz / 4, RateHz), RateHz);
}
