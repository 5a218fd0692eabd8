using LockPlugin.HighFinesse;
using LockPlugin.Simulation;
using static LockPlugin.Drivers.Tests.Benches;

namespace LockPlugin.Drivers.Tests;

/// <summary>The driver, through its real P/Invoke layer, against the native test library.</summary>
public class WavemeterTests
{
    private const double LineMHz = 384_228_115;

    private readonly VirtualClock _clock = new();

    [Test]
    public void Reading_RightAfterTheLaserMoved_IsTheNewFrequencyPlusTheOffset()
    {
        double frequencyMHz = LineMHz;
        TestWavemeter.Watch(_clock, () => frequencyMHz);
        Wavemeter wavemeter = Open(("offset_mhz", -12.5));
        for (int step = 0; step < 10; step++)
        {
            _clock.Advance(step * 0.003);
            frequencyMHz += 100;
            Assert.That(wavemeter.ReadFrequencyMHz(None), Is.EqualTo(frequencyMHz - 12.5).Within(0.51));
        }
    }

    [Test]
    public void Reading_InTheModeThatGivesEachResultOnce_SkipsTheGaps()
    {
        var results = new Queue<double>([0, 0, 384.1, 0, -7, 384.2, 0]);
        TestWavemeter.Reset(channel => channel == 3 && results.TryDequeue(out double result) ? result : 0);
        Assert.That(Open(("channel", 3)).ReadFrequencyMHz(None), Is.EqualTo(384.2e6).Within(1e-3));
    }

    [TestCase(384.2, "does not update")]
    [TestCase(0, "no new value")]
    [TestCase(-1, "no light")]
    [TestCase(-2, "multimode")]
    [TestCase(-3, "underexposed")]
    [TestCase(-4, "overexposed")]
    public void Result_ThatIsFrozenOrAPassingCode_IsNoReading(double result, string advice)
    {
        TestWavemeter.Reset(_ => result);
        Assert.That(Open().ReadFrequencyMHz(None), Is.Null);
        Assert.That(Open().Diagnose(None).Single(finding => !finding.Passed).Detail, Does.Contain(advice));
    }

    [TestCase(-5, "not running")]
    [TestCase(-10, "no such channel")]
    [TestCase(-26, "wlmData.ini")]
    [TestCase(-99, "unknown code -99")]
    [TestCase(double.NaN, "unknown code")]
    public void Result_ThatMeansAWrongSetUp_Faults(double code, string advice)
    {
        TestWavemeter.Reset(_ => code);
        Assert.That(() => Open().ReadFrequencyMHz(None), Fault(advice));
    }

    [Test]
    public void Wavemeter_Stopped_HasNoReading()
    {
        TestWavemeter.Reset(_ => 384 + _clock.NowSeconds, measuring: false);
        Assert.That(Open().ReadFrequencyMHz(None), Is.Null);
    }

    [Test]
    public void Program_NotRunning_Faults()
    {
        TestWavemeter.Reset(_ => 384, running: false);
        Assert.That(() => Open().ReadFrequencyMHz(None), Fault("not running"));
    }

    [Test]
    public void Library_Missing_SaysWhatToInstall() => Assert.That(
        () => new Wavemeter(Context(new(), _clock, ("library", "no-such-library"))).ReadFrequencyMHz(None),
        Fault("Install HighFinesse's wavemeter software"));

    private Wavemeter Open(params (string, object)[] settings) =>
        new(Context(new(), _clock, [("library", TestLibrary.WlmData.Path), .. settings]));
}
