using System.Globalization;
using LockPlugin.RigFiles;
using LockPlugin.Testing;
using LockPlugin.Tests.Composition;

namespace LockPlugin.Tests.RigFiles;

public class RigFileTests
{
    [Test]
    public void Parse_HardwareLaser_HasItsSettingsAndTheOtherDefaults()
    {
        using Rig rig = Rig.Parse(
            Edited("87Rb D2 F=2 F'=3\"", "rb-85 D2 3->4\"\nproof = \"Passive\""), StubDriver.Options());

        LaserSettings laser = rig.SettingsOf("cooling");
        Assert.That(
            (laser.Target, laser.Proof, laser.MinVolts, laser.MaxVolts, laser.MhzPerVolt, laser.MaxScans),
            Is.EqualTo(("85Rb D2 F=3 F'=4", ProofKind.Passive, -1.0, 5.5, 500.0, new LaserSettings().MaxScans)));
    }

    [TestCase("version = 1", "", 1, "version is required")]
    [TestCase("version = 1", "version = 2\nnew_key = 3", 1, "version is 2; allowed: 1. A later version needs a newer")]
    [TestCase("version = 1", "version = 1\ncolour = 3", 2, "unknown key colour at the top of the file. Allowed: ")]
    [TestCase("[lasers.cooling]", "[laser.cooling]", 3, "Did you mean lasers?")]
    [TestCase("[lasers.cooling]", "[[lasers.cooling]]", 3, "single brackets")]
    [TestCase("max_volts", "max_volt", 6, "unknown key max_volt in [lasers.cooling]. Did you mean max_volts? Allowed:")]
    [TestCase("5.5", "\"5.5\"", 6, "max_volts is \"5.5\"; allowed: a number, without quotes.")]
    [TestCase("5.5", "nan", 6, "max_volts is nan; allowed: a number.")]
    [TestCase("5.5", "inf", 6, "max_volts is inf; allowed: a number.")]
    [TestCase("5.5", "-3", 6, "max_volts is -3; allowed: above min_volts")]
    [TestCase("5.5", "5,5", 6, "with a decimal point and no unit")]
    [TestCase("5.5", "5.5 V", 6, "with a decimal point and no unit")]
    [TestCase("5.5", "5.5\nmax_volts = 9", 7, "max_volts is already set in [lasers.cooling], on line 6.")]
    [TestCase("= -1", "= −1", 5, "plain hyphen")]
    [TestCase("= 500", "= 500\nmethod = \"fast\"", 9, "method is \"fast\"; allowed: \"default\", \"paper\".")]
    [TestCase("= 500", "= 500\nmax_scans = 2.5", 9, "max_scans is 2.5; allowed: a whole number")]
    [TestCase("= 500", "= 500\nrecenter = \"yes\"", 9, "recenter is \"yes\"; allowed: true, false.")]
    [TestCase("= 500", "= 500\nservo = \"digilock\"", 9, "allowed: a table, such as [lasers.cooling.servo].")]
    [TestCase("F'=3", "F'=4", 4, "87Rb D2 F=2 has: F'=1")]
    [TestCase("\"stub\"", "\"stbu\"", 11, "driver is \"stbu\"; allowed:")]
    [TestCase("\"stub\"", "stub", 11, "Text goes in double quotes")]
    [TestCase("\"stub\"", "“stub”", 11, "straight quotes")]
    [TestCase("driver = \"stub\"", "", 10, "driver is required in [lasers.cooling.device]")]
    [TestCase("host", "hots", 12, "Is hots meant to be host?")]
    [TestCase("\"bench\"", "\"bench\"\nprot = 1", 13, "prot in [lasers.cooling.device]. Did you mean port?")]
    [TestCase("\"bench\"", "\"bench\"\nport = 0", 13, "port is 0; allowed: a whole number from 1 to 65535.")]
    [TestCase("\"bench\"", "\"bench\"\ngain = 3", 13, "gain is 3; allowed: a number from 0 to 2.5.")]
    [TestCase("\"bench\"", "\"bench\"\nfile = \"C:\\data\\x.csv\"", 13, "Windows path in single quotes")]
    [TestCase("\"bench\"", "\"bench\"\nfile = \"C:\\temp\\new.csv\"", 13, "Windows path in single quotes")]
    [TestCase("\"bench\"", "\"bench\"\n[lasers.Cooling]", 13, "differs from an earlier name only by case")]
    [TestCase("\"bench\"", "\"bench\"\n[storage]\nfailed_attempts = -1", 14, "a whole number from 0 to 1000")]
    [TestCase("\"bench\"", "\"bench\"\n[references.I2]\nwidth_mhz = 2\nlines = { a = 0 }", 15, "2 to 64 lines")]
    [TestCase("\"bench\"", "\"bench\"\n[lasers.cooling.wavemeter]\ndriver = \"stub\"\nhost = \"w\"", 14,
        "no wavemeter")]
    [TestCase("\"bench\"", "\"bench\"\n[lasers.cooling.servo]\ndriver = \"simulator\"", 14, "a whole laser")]
    public void Open_Mistake_NamesFileLineAndRemedy(string right, string wrong, int line, string expected)
    {
        using var folder = new TempFolder();
        string path = folder.Write("rig.toml", Edited(right, wrong));

        var error = Assert.Throws<SettingsException>(() => Rig.Open(path, StubDriver.Options()));

        Assert.That(error.Message, Does.StartWith($"{path}, line {line}: ").And.Contain(expected));
        Assert.That(Directory.GetDirectories(folder.Root), Is.Empty, "A wrong file leaves no state folder behind.");
    }

    [Test]
    public void Parse_HardwareWithoutALimit_IsRefused(
        [Values("target", "min_volts", "max_volts", "scan_span_volts", "mhz_per_volt")] string key)
    {
        var error = Assert.Throws<SettingsException>(() => Rig.Parse(Edited(key, "# " + key), StubDriver.Options()));

        Assert.That(error.Key, Is.EqualTo(key));
        Assert.That(error.Message, Does.Contain($"line 3: {key} is required in [lasers.cooling]"));
    }

    [Test]
    public void Parse_SimulatorMisspelt_ShowsWhyItsDefaultsAreGone() => Assert.That(
        () => Rig.Parse("version = 1\nlasers.a.device.driver = 'simulater'"),
        Throws.TypeOf<SettingsException>().With.Message.Contain("but \"simulater\" has none"));

    [Test]
    public void Parse_DottedKeysAndInlineTables_MeanTheSameAsHeaders()
    {
        using Rig rig = Rig.Parse(
            Edited("[lasers.cooling.device]\ndriver = \"stub\"\nhost", "device.driver = 'stub'\ndevice.\"host\"")
            + "[lasers.\"re pump\"]\ndevice = { driver = 'stub', host = 'b', port = 0x10 }\ntarget = 'Cs D2 4->5'\n"
            + "min_volts = 0\nmax_volts = 1e1\nscan_span_volts = 1\nmhz_per_volt = 1_000",
            StubDriver.Options());

        Assert.That(rig.Lasers.Select(laser => laser.Name), Is.EqualTo(new[] { "cooling", "re pump" }));
        Assert.That(((StubDevice)rig.DevicesOf("re pump").Scanner).Port, Is.EqualTo(16));
    }

    [Test]
    public void Parse_OwnReference_CanBeTheTarget()
    {
        using Rig rig = Rig.Parse(
            Edited("87Rb D2 F=2 F'=3", "iodine b") + "[references.iodine]\nwidth_mhz = 2\nlines = { a = 0, b = 120.5 }",
            StubDriver.Options());

        Assert.That(rig.Lines.Find(rig["cooling"].Target).FrequencyMHz, Is.EqualTo(120.5));
    }

    [Test]
    public void Open_RelativePath_StartsFromTheFile()
    {
        using var folder = new TempFolder();
        using Rig rig = Rig.Open(folder.Write("rig.toml", StubDriver.Rig + "file = 'a/b.csv'"), StubDriver.Options());

        Assert.That(
            ((StubDevice)rig.DevicesOf("cooling").Scanner).File, Is.EqualTo(Path.Combine(folder.Root, "a", "b.csv")));
    }

    [Test]
    [SetCulture("tr-TR")]
    public void Parse_CultureWithDecimalCommaAndDotlessI_ReadsTheSame()
    {
        using Rig rig = Rig.Parse(Edited("= 500", "= 500.5\nsignal = \"POLARIZATION\""), StubDriver.Options());

        Assert.That(CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator, Is.EqualTo(","));
        Assert.That(rig.SettingsOf("cooling").MhzPerVolt, Is.EqualTo(500.5));
        Assert.That(rig.SettingsOf("cooling").Signal, Is.EqualTo(SignalKind.Polarization));
    }

    [Test]
    public void Parse_NoLaser_SaysWhatToAdd() => Assert.That(
        () => Rig.Parse("version = 1"), Throws.TypeOf<SettingsException>().With.Message.Contain("[lasers.cooling]"));

    [Test]
    public void Manual_RigFilePage_ListsEveryLaserKey()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/rig-file.md"));

        Assert.That(LaserEntry.SettingKeys.Where(key => !page.Contains($"| `{key}` |")), Is.Empty);
    }

    private static string Edited(string right, string wrong) => StubDriver.Rig.Replace(right, wrong);
}
