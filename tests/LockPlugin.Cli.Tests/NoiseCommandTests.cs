using System.Text.Json.Nodes;
using LockPlugin.Cli.Commands.Noise;
using LockPlugin.Noise;
using LockPlugin.Simulation;
using LockPlugin.Simulation.Emulators;
using LockPlugin.Testing;
using static System.FormattableString;

namespace LockPlugin.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class NoiseCommandTests : IDisposable
{
    private const double RateHz = 1e6;

    /// <summary>White frequency noise, which makes a Lorentzian of pi times its density.</summary>
    private static readonly double[] FrequencyHz = NoiseSynthesis.FrequencyHz(_ => 5e3, RateHz, 1 << 15, seed: 1);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestCase("Time (s),Error (V)", 1 / RateHz, 1)]
    [TestCase("Time,Error\n(ms),(mV)", 1e3 / RateHz, 1e3)]
    [TestCase("X,CH1,Start,Increment\nSequence,Volt,0,1e-6", 1, 1)]
    public void Noise_ErrorSignalFile_GivesTheKnownLinewidthAndItsBand(string header, double step, double perVolt)
    {
        string path = Save(header, FrequencyHz.Select((hz, i) => (i * step, hz * 0.2e-6 * perVolt)));

        var run = Noise(path, "--volts-per-mhz", "-0.2");

        Assert.That((double)run.Json["inLoopLinewidthHz"], Is.EqualTo(Math.PI * 5e3).Within(8).Percent);
        Assert.That((double)run.Json["highHz"], Is.EqualTo(RateHz / 2).Within(1).Percent);
    }

    [Test]
    public void Beat_TimeRecord_GivesTheKnownLinewidth()
    {
        string path =
            Save("t,v", NoiseSynthesis.Beat(FrequencyHz, 2e5, RateHz).Select((volts, i) => (i / RateHz, volts)));

        var run = Noise("--beat", path, "--plot", _folder.PathOf("beat.png"));

        Assert.That((double)run.Json["centerHz"], Is.EqualTo(2e5).Within(1).Percent);
        Assert.That((double)run.Json["widthHz"], Is.EqualTo(Math.PI * 5e3).Within(15).Percent);
        Assert.That(_folder.PathOf("beat.png"), Does.Exist);
    }

    [TestCase("Frequency (MHz),Level (dBm)", 1e6, false)]
    [TestCase("RBW;10 kHz", 1, true)]
    public void Beat_AnalyserTrace_GivesItsWidth(string header, double hzPerUnit, bool blurred)
    {
        string path = Save(header, Enumerable.Range(-250, 501).Select(
            i => ((8e7 + (i * 1e3)) / hzPerUnit, -20 + (10 * Math.Log10(1e-4 + (1 / (1 + Math.Pow(i / 14.0, 2))))))));

        JsonNode fit = Noise("--beat", path).Json;

        Assert.That((double)fit["widthHz"], Is.EqualTo(28e3).Within(1).Percent);
        Assert.That((double)fit["singleLaserWidthHz"], Is.EqualTo(14e3).Within(4).Percent);
        Assert.That((bool)fit["limitedByResolution"], Is.EqualTo(blurred));
    }

    [Test]
    public void Beat_ExampleTrace_GivesTheWidthThatItStates() => Assert.That(
        (double)Noise("--beat", Repository.PathOf("examples/traces/beat-note.csv")).Json["widthHz"],
        Is.EqualTo(28e3).Within(5).Percent);

    [Test]
    public void Beat_NoLine_ExitsWithOne() =>
        Assert.That(
            Noise("--beat", Save("t,v", FrequencyHz.Select((hz, i) => (i / RateHz, hz)))).ExitCode, Is.EqualTo(1));

    [Test]
    public void Noise_SimulatedRig_ConvertsWithTheLocksOwnSlope()
    {
        string rig = _folder.Write("rig.toml", """
            version = 1
            [lasers.cooling.device]
            driver = "simulator"
            jitter_mhz = 0.2
            noise_volts = 0.005
            """);

        var run = Noise("--rig", rig, "--samples", "8192", "--plot", _folder.PathOf("noise.png"));

        Assert.That((double)run.Json["rmsHz"], Is.EqualTo(0.2e6).Within(20).Percent);
    }

    [Test]
    public void Noise_DigiLock_NeverLocksItButAveragesFramesOfARunningLock()
    {
        var clock = new VirtualClock();
        using var emulator = new DigiLockEmulator(new(), new(), [], clock, port: 0);
        string example = File.ReadAllText(Repository.PathOf("examples/rigs/digilock.toml"));
        using Rig rig = Rig.Parse(example.Replace("60001", $"{emulator.Port}"), new RigOptions { Clock = clock });

        INoiseReport unlocked = RigRecording.Take(rig, 1e5, 4000, default);
        Assert.That((unlocked.Measured, emulator.Use(module => module.Laser.Truth).Engages), Is.EqualTo((false, 0)));

        rig.EnsureAllLocked();
        Assert.That((int)RigRecording.Take(rig, 1e5, 4000, default).Figures()["samples"], Is.EqualTo(4000));
    }

    [Test]
    public void Noise_DeadChannel_IsRefused()
    {
        string path = Save("t,v", FrequencyHz.Select((_, i) => (i / RateHz, 0.0)));

        Assert.That(Noise(path, "--volts-per-mhz", "1").Error, Does.Contain("never changes"));
    }

    [Test]
    public void Noise_RigThatIsNotLocked_MeasuresNothing()
    {
        string rig = _folder.Write(
            "rig.toml", "version = 1\n[lasers.a.device]\ndriver = \"simulator\"\nplacement = \"above-range\"");

        var run = Noise("--rig", rig);

        Assert.That((run.ExitCode, (bool)run.Json["measured"]), Is.EqualTo((1, false)));
    }

    [TestCase("FILE", "--volts-per-mhz")]
    [TestCase("FILE --volts-per-mhz 1", "--sample-rate")]
    [TestCase("FILE --volts-per-mhz 0", "allowed:")]
    [TestCase("FILE --simulate", "exactly one")]
    [TestCase("--beat FILE --samples 500", "does not go with")]
    [TestCase("--simulate --samples 5", "allowed: 256")]
    public void Noise_BadUsage_NamesTheCause(string arguments, string message)
    {
        string path = Save("n,v", FrequencyHz.Take(500).Select((hz, i) => ((double)i, hz)));

        var run = Noise([.. arguments.Split(' ').Select(word => word == "FILE" ? path : word)]);

        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }

    [Test]
    public void BenchLinewidth_SimulatedBeats_AgreeWithTheComputedLineShape()
    {
        JsonArray conditions = ToolRun.Of("bench", "linewidth", "--trials", "4", "--json").Json["conditions"].AsArray();

        // A free-running record is a single draw of slow noise, so four scatter too much to compare.
        Assert.That(
            conditions.Skip(1).Select(one => (double)one["fittedBeatKHz"]["value"]),
            Is.EqualTo(conditions.Skip(1).Select(one => (double)one["modelBeatKHz"])).Within(15).Percent);
    }

    private static ToolRun Noise(params string[] arguments) => ToolRun.Of(["noise", "--json", .. arguments]);

    private string Save(string header, IEnumerable<(double X, double Y)> rows) =>
        _folder.Write("trace.csv", header + "\n" + string.Concat(rows.Select(row => Invariant($"{row.X},{row.Y}\n"))));
}
