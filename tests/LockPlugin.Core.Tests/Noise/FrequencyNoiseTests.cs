using LockPlugin.Noise;

namespace LockPlugin.Core.Tests.Noise;

public class FrequencyNoiseTests
{
    private const double WhiteHz2PerHz = 1e4;

    [Test]
    public void Linewidths_WhiteNoise_ArePiTimesTheDensity()
    {
        var noise = FrequencyNoise.Of(_ => WhiteHz2PerHz, 1, 1e9);
        var shape = new LineShape(noise);

        Assert.That(noise.BetaLinewidthHz, Is.EqualTo(Math.PI * WhiteHz2PerHz).Within(0.1).Percent);
        Assert.That(shape.WidthHz, Is.EqualTo(Math.PI * WhiteHz2PerHz).Within(0.5).Percent);
        Assert.That(shape.Density(shape.WidthHz) / shape.Density(0), Is.EqualTo(0.2).Within(1).Percent, "a Lorentzian");
    }

    [Test]
    public void Linewidths_SlowNoise_AreThoseOfAGaussianOfTheSameRms()
    {
        var noise = FrequencyNoise.Of(_ => 1e8, 1, 100);
        double expectedHz = 2.3548 * Math.Sqrt(1e8 * 99);

        Assert.That(noise.BetaLinewidthHz, Is.EqualTo(expectedHz).Within(0.1).Percent);
        Assert.That(new LineShape(noise).WidthHz, Is.EqualTo(expectedHz).Within(0.5).Percent);
    }

    [Test]
    public void Measure_WhiteRecord_GivesItsDensityAndLinewidth([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        double[] volts = [.. Enumerable.Range(0, 100_000).Select(_ => 3 + random.NextDouble())];

        // A uniform deviate has a variance of 1/12, spread evenly up to half the rate.
        double density = 1e5 * 1e5 / 12 / 1e5;
        var noise = FrequencyNoise.Measure(volts, sampleRateHz: 2e5, hzPerUnit: 1e5);

        Assert.That(noise.RmsHz, Is.EqualTo(1e5 / Math.Sqrt(12)).Within(1).Percent);
        Assert.That(noise.BetaLinewidthHz, Is.EqualTo(Math.PI * density).Within(4).Percent);
        Assert.That(noise.IsCutShort, Is.False);
    }

    [Test]
    public void Measure_MainsHum_KeepsItsPowerAndFrequency()
    {
        double[] hz = [.. Enumerable.Range(0, 20_000).Select(i => 1000 * Math.Sin(2 * Math.PI * 50 * i / 5000))];

        var noise = FrequencyNoise.Measure(hz, 5000, 1);

        Assert.That(noise.RmsHz, Is.EqualTo(1000 / Math.Sqrt(2)).Within(1).Percent);
        Assert.That(noise.Bands.MaxBy(band => band.Hz2PerHz).CenterHz, Is.EqualTo(50).Within(3));
    }

    [Test]
    public void Measure_SampledTooSlowly_SaysSo()
    {
        double[] hz = NoiseSynthesis.FrequencyHz(_ => WhiteHz2PerHz, 5000, 4096, seed: 1);

        Assert.That(FrequencyNoise.Measure(hz, 5000, 1).IsCutShort, Is.True);
    }

    [Test]
    public void Model_EachLoop_SuppressesNoiseOnlyInsideItsBandwidth()
    {
        var model = new LaserNoiseModel();
        double Ratio(Loops loops, double hz) => model.Density(loops, hz) / model.Density(Loops.FreeRunning, hz);

        Assert.That(Ratio(Loops.Piezo, 100), Is.EqualTo(0.01).Within(5).Percent);
        Assert.That(Ratio(Loops.Piezo, 1e5), Is.EqualTo(1).Within(1).Percent);
        Assert.That(model.Density(Loops.PiezoAndCurrent, 1e4), Is.EqualTo(model.DetectorHz2PerHz).Within(2).Percent);
        Assert.That(Ratio(Loops.PiezoAndCurrent, 3e6), Is.GreaterThan(1.5), "the servo bump");
    }
}
