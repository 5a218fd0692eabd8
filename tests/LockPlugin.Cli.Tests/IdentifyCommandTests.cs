using System.Text.Json.Nodes;
using LockPlugin.Devices;
using LockPlugin.RigFiles;
using LockPlugin.Simulation;
using LockPlugin.Spectra;
using LockPlugin.Testing;
using static System.FormattableString;

namespace LockPlugin.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class IdentifyCommandTests : IDisposable
{
    private const int Count = 1500;
    private const double MhzPerSample = 0.6;

    // From the published hyperfine splittings: each line's distance from the lowest in MHz, and a usual height.
    private static readonly (double Mhz, double Height)[] Rubidium =
        [(0, 0.06), (78.5, 0.15), (156.9, 0.15), (211.8, 0.6), (290.3, 1), (423.6, 0.35)];

    private static readonly (double Mhz, double Height)[] Caesium =
        [(0, 0.1), (100.6, 0.25), (201.3, 0.2), (226.2, 0.6), (326.8, 1), (452.4, 0.4)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Test]
    public void Identify_AllOptionsGiven_NamesEachLineAtItsSample()
    {
        var run = Identify(
            Save("t,probe", Absorption(Rubidium)),
            "--element", "rb", "--line", "d2", "--signal", "sas", "--column", "2", "--mhz-per-sample", "0.7");

        JsonNode manifold = run.Json["manifolds"].AsArray().Single();
        Assert.That((run.ExitCode, (string)run.Json["status"]), Is.EqualTo((0, "identified")));
        Assert.That(((string)manifold["name"], (int)manifold["direction"]), Is.EqualTo(("87Rb D2 F=2", 1)));
        Assert.That((double)manifold["mhzPerSample"], Is.EqualTo(MhzPerSample).Within(2).Percent);
        Assert.That(SampleOf(run, "F'=3"), Is.EqualTo(400 + (423.6 / MhzPerSample)).Within(2));
    }

    [Test]
    public void Identify_NothingGiven_DetectsColumnKindAndBandAndSaysSo()
    {
        var run = Identify(Save("t,a,b,c", Ramp(), Etalon(), Absorption(Caesium)));

        Assert.That((string)run.Json["manifolds"][0]["name"], Is.EqualTo("133Cs D2 F=4"));
        Assert.That(((int)run.Json["column"]["number"], (string)run.Json["signal"]), Is.EqualTo((4, "sas")));
        Assert.That(run.Json["notes"].ToString(), Does.Contain("Took column 4 (c)").And.Contain("the band Cs D2"));
    }

    [Test]
    public void Identify_LoneLineBesideItsAbsorption_IsNamedOnlyWithTheMonitor()
    {
        string path = Save("t,error,probe", LoneLine(423.6), Absorption(Rubidium));

        var helped = Identify(path, "--column", "error", "--signal", "mts");
        var alone = Identify(path, "--column", "error", "--signal", "mts", "--monitor", "none");

        Assert.That((int)helped.Json["monitorColumn"]["number"], Is.EqualTo(3));
        Assert.That(SampleOf(helped, "F'=3"), Is.EqualTo(400 + (423.6 / MhzPerSample)).Within(2));
        Assert.That((alone.ExitCode, (string)alone.Json["status"]), Is.EqualTo((1, "ambiguous")));
    }

    [Test]
    public void Identify_ExampleTrace_NamesBothIsotopes()
    {
        var run = Identify(Repository.PathOf("examples/traces/rubidium.csv"));

        Assert.That(
            run.Json["manifolds"].AsArray().Select(manifold => (string)manifold["name"]),
            Is.EquivalentTo(new[] { "87Rb D2 F=2", "85Rb D2 F=3" }));
    }

    [Test]
    public void Identify_OtherColumnOfAnotherLaser_IsNoMonitor([Values] bool etalon)
    {
        string path = Save("t,a,b", etalon ? Etalon() : LoneLine(520), Absorption(Rubidium));

        var run = Identify(path, "--column", "a", "--signal", "fm");

        Assert.That(run.Json["monitorColumn"], Is.Null);
        Assert.That(run.Json["manifolds"].AsArray(), Is.Empty);
    }

    [Test]
    public void Identify_OwnReference_IsNamedAndCarriedIntoTheStarterRig()
    {
        string rig = _folder.Write("lines.toml", """
            version = 1
            [references."I2 R(56)"]
            width_mhz = 6.0
            lines = { a1 = 0.0, a2 = 61.0, a3 = 170.0, a4 = 212.0, a5 = 390.0, a6 = 470.0 }
            """);
        string path = Save("t,probe", Absorption([(0, 1), (61, 1), (170, 1), (212, 1), (390, 1), (470, 1)]));

        var run = Identify(path, "--rig", rig, "--signal", "sas", "--write-rig", _folder.PathOf("new.toml"));

        Assert.That(SampleOf(run, "a5"), Is.EqualTo(400 + (390 / MhzPerSample)).Within(2));
        Assert.That(
            RigFile.Read(_folder.PathOf("new.toml")).Lasers.Single().Settings.Target, Does.StartWith("I2 R(56) a"));
    }

    [Test]
    public void Identify_StoredScanOfAFailedAttempt_NeedsNoOptions()
    {
        string rig = _folder.Write("rig.toml", """
            version = 1
            [lasers.cooling]
            max_scans = 2
            [lasers.cooling.device]
            driver = "simulator"
            placement = "above-range"
            monitor = true
            """);
        Assert.That(ToolRun.Of("lock", "--rig", rig).ExitCode, Is.EqualTo(1));

        var run = Identify(Directory.GetFiles(_folder.Root, "scan-01.csv", SearchOption.AllDirectories).Single());

        Assert.That(
            (run.ExitCode, (string)run.Json["signal"], (string)run.Json["band"]), Is.EqualTo((1, "mts", "Rb D2")));
        Assert.That((string)run.Json["column"]["name"], Is.EqualTo("error"));
        Assert.That((string)run.Json["monitorColumn"]["name"], Is.EqualTo("monitor"));
    }

    [Test]
    public void WriteRig_TraceWithItsScanVoltage_GivesTheTuningRateAndLocksTheSimulator()
    {
        using var laser = new SimulatedLaser(new LaserSettings(), new SimulationOptions { Seed = 3, TargetVolts = 3 });
        laser.Scan(3, 2.4, default);
        ScanData scan = laser.Scan(3, 2.4, default);
        string path = _folder.Write("scan.csv", "Piezo (V),MTS\n" + string.Concat(
            scan.ErrorVolts.Select((y, i) => Invariant($"{1.8 + (2.4 * i / (scan.ErrorVolts.Length - 1)):F5},{y}\n"))));

        var run = ToolRun.Of("identify", path, "--write-rig", _folder.PathOf("rig.toml"));

        LaserSettings written = RigFile.Read(_folder.PathOf("rig.toml")).Lasers.Single().Settings;
        Assert.That((written.Target, written.MinVolts, written.MaxVolts), Is.EqualTo(("87Rb D2 F=2 F'=3", 1.8, 4.2)));
        Assert.That(written.MhzPerVolt, Is.EqualTo(Math.Abs(laser.Truth.MhzPerVolt)).Within(15).Percent);
        Assert.That(run.Out, Does.Contain("only the range that the recorded ramp swept"));
        Assert.That(ToolRun.Of("lock", "--rig", _folder.PathOf("rig.toml")).ExitCode, Is.Zero);
    }

    [Test]
    public void WriteRig_NoScanVoltage_LeavesTheLimitsForARealDriverToDemand()
    {
        Identify(Save("t,probe", Absorption(Rubidium)), "--signal", "sas", "--write-rig", _folder.PathOf("rig.toml"));
        string real = _folder.Write(
            "real.toml", File.ReadAllText(_folder.PathOf("rig.toml")).Replace("\"simulator\"", "\"daqmx\""));

        Assert.That(RigFile.Read(_folder.PathOf("rig.toml")).Lasers, Has.Count.EqualTo(1));
        Assert.That(() => RigFile.Read(real), Throws.TypeOf<SettingsException>().With.Message.Contains("min_volts"));
    }

    [Test]
    public void Outputs_ExistingFile_IsNeverOverwritten([Values("--write-rig", "--plot")] string option)
    {
        string mine = _folder.Write("mine.toml", "precious");

        Assert.That(Identify(Save("t,probe", Absorption(Rubidium)), option, mine).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(mine), Is.EqualTo("precious"));
    }

    [Test]
    public void Plot_NamedOrNot_DrawsAPicture([Values] bool named)
    {
        string path = Save("t,probe", named ? Absorption(Rubidium) : new double[Count]);

        var run = Identify(path, "--signal", "sas", "--plot", _folder.PathOf("out.png"));

        Assert.That(run.ExitCode, Is.EqualTo(named ? 0 : 1));
        Assert.That(File.ReadAllBytes(_folder.PathOf("out.png"))[1..4], Is.EqualTo("PNG"u8.ToArray()));
    }

    [TestCase("--element", "K", "allowed: Rb, Cs")]
    [TestCase("--line", "D3", "allowed: D1, D2")]
    [TestCase("--signal", "pdh", "allowed: mts")]
    [TestCase("--column", "7", "2 (probe)")]
    [TestCase("--monitor", "probe", "cannot go with")]
    [TestCase("--mhz-per-sample", "NaN", "allowed:")]
    [TestCase("--reference", "iodine", "no lines for")]
    public void Identify_BadOption_NamesTheCause(string option, string value, string message)
    {
        var run = Identify(Save("t,probe", Absorption(Rubidium)), option, value);

        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That((string)run.Json["error"], Does.Contain(message));
    }

    [Test]
    public void IdentifyArray_GoodAndBadSamples_AreNamedOrRefused()
    {
        double[] samples = Absorption(Rubidium);

        Assert.That(
            SpectrumIdentifier.Identify(samples).Result.Manifolds.Single().Manifold.Name, Is.EqualTo("87Rb D2 F=2"));
        Assert.That(() => SpectrumIdentifier.Identify(samples, monitor: [1]), Throws.TypeOf<SettingsException>());
        Assert.That(() => SpectrumIdentifier.Identify([.. samples, double.NaN]), Throws.TypeOf<SettingsException>());
    }

    private static ToolRun Identify(string path, params string[] options) =>
        ToolRun.Of(["identify", path, "--json", .. options]);

    private static double SampleOf(ToolRun run, string name) =>
        (double)run.Json["manifolds"][0]["features"].AsArray().Single(line => (string)line["name"] == name)["sample"];

    private static double[] Trace(int seed, Func<double, double> atMhz)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Count).Select(
            i => atMhz((i - 400) * MhzPerSample) + (0.01 * random.NextDouble()))];
    }

    private static double[] Absorption((double Mhz, double Height)[] lines) => Trace(1, mhz =>
        (-4 * Math.Exp(-Math.Pow((mhz - 340) / 330, 2))) + lines.Sum(
            line => line.Height / (1 + Math.Pow((mhz - line.Mhz) / 6, 2))));

    private static double[] LoneLine(double atMhz) =>
        Trace(2, mhz => (mhz - atMhz) / 6 / Math.Pow(1 + Math.Pow((mhz - atMhz) / 6, 2), 2));

    // One fringe falls on the cycling line.
    private static double[] Etalon() =>
        Trace(3, mhz => 1 / (1 + (200 * Math.Pow(Math.Sin(Math.PI * (mhz - 423.6) / 187), 2))));

    private static double[] Ramp() => Trace(4, mhz => mhz / 300);

    private string Save(string header, params double[][] columns)
    {
        string Row(int i) =>
            string.Join(',', columns.Select(c => c[i]).Prepend(i * 1e-5).Select(v => Invariant($"{v:F5}")));
        return _folder.Write("trace.csv", string.Join('\n', Enumerable.Range(0, Count).Select(Row).Prepend(header)));
    }
}
