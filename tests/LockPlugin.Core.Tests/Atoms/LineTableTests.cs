using LockPlugin.Atoms;

namespace LockPlugin.Core.Tests.Atoms;

public class LineTableTests
{
    [TestCase("87Rb D2 F=2", 384_227_691.611, 384_227_848.551, 384_228_115.203)]
    [TestCase("87Rb D2 F=1", 384_234_454.071, 384_234_526.293, 384_234_683.234)]
    [TestCase("85Rb D2 F=3", 384_229_057.649, 384_229_121.049, 384_229_241.689)]
    [TestCase("85Rb D2 F=2", 384_232_064.009, 384_232_093.381, 384_232_156.782)]
    [TestCase("87Rb D1 F=2", 377_104_389.964, 377_105_206.620)]
    [TestCase("87Rb D1 F=1", 377_111_224.647, 377_112_041.303)]
    [TestCase("85Rb D1 F=3", 377_105_909.879, 377_106_271.460)]
    [TestCase("85Rb D1 F=2", 377_108_945.612, 377_109_307.193)]
    [TestCase("133Cs D2 F=4", 351_721_508.231, 351_721_709.525, 351_721_960.614)]
    [TestCase("133Cs D2 F=3", 351_730_549.645, 351_730_700.862, 351_730_902.157)]
    [TestCase("133Cs D1 F=4", 335_111_370.210, 335_112_537.891)]
    [TestCase("133Cs D1 F=3", 335_120_562.842, 335_121_730.523)]
    public void Transitions_MatchTheTabulatedFrequencies(string name, params double[] expectedMHz)
    {
        SpectralLine[] transitions = [.. LineTable.Standard.Manifolds.Single(manifold => manifold.Name == name)
            .Lines.Where(line => !line.IsCrossover)];

        Assert.That(transitions.Select(line => line.FrequencyMHz), Is.EqualTo(expectedMHz).Within(0.001));
        Assert.That(transitions.Sum(line => line.Strength), Is.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void CoolingManifold_HasItsCrossoversStrengthsAndDopplerWidth()
    {
        SpectralLine cooling = LineTable.Standard.Find("87Rb D2 F=2 F'=3");

        Assert.That(
            cooling.Manifold.Lines.Select(line => line.Name),
            Is.EqualTo(new[] { "F'=1", "CO1,2", "F'=2", "CO1,3", "CO2,3", "F'=3" }));
        Assert.That(
            cooling.Manifold.Lines.Select(line => cooling.FrequencyMHz - line.FrequencyMHz),
            Is.EqualTo(new[] { 423.592, 345.122, 266.652, 211.796, 133.326, 0 }).Within(0.002));
        Assert.That(cooling.Strength, Is.EqualTo(0.7).Within(1e-12));
        Assert.That(cooling.Manifold.DopplerWidthMHz, Is.EqualTo(507).Within(1));
    }

    [TestCase("Rb87 D2 F=2 F'=3", "87Rb D2 F=2 F'=3")]
    [TestCase("rb-87 d2 2->3", "87Rb D2 F=2 F'=3")]
    [TestCase("⁸⁷Rb D₂ F = 2 → F′ = 3", "87Rb D2 F=2 F'=3")]
    [TestCase("87Rb D2 F=2 F’=3", "87Rb D2 F=2 F'=3")]
    [TestCase("87Rb D2 F=2 -> F'=CO 3,2", "87Rb D2 F=2 CO2,3")]
    [TestCase("85rb d2 f=3 co34", "85Rb D2 F=3 CO3,4")]
    [TestCase("Cs D2 4->5", "133Cs D2 F=4 F'=5")]
    public void Find_UsualSpelling_GivesTheLine(string spelling, string standard) =>
        Assert.That(LineTable.Standard.Find(spelling).FullName, Is.EqualTo(standard));

    [TestCase("87Rb D2 F=2 F'=4", "87Rb D2 F=2 has: F'=1;")]
    [TestCase("87Rb D2 F=2", "87Rb D2 F=2 has: F'=1;")]
    [TestCase("Rb D2 2->3", "85Rb D2 F=2")]
    [TestCase("", "Write it as")]
    public void Find_UnknownLine_SaysWhatIsAllowed(string spelling, string expected) =>
        Assert.That(
            () => LineTable.Standard.Find(spelling), Throws.TypeOf<SettingsException>().With.Message.Contains(
                expected));

    [Test]
    public void With_OwnReference_AddsABandAndItsLines()
    {
        var iodine = new Manifold("I2 R56", new Dictionary<string, double> { ["a2"] = 260, ["a1"] = 0 }, 1);
        LineTable table = LineTable.Standard.With(iodine);

        Assert.That(table.Find("i2 r56 a2").FrequencyMHz, Is.EqualTo(260));
        Assert.That(table.Band("I2 R56"), Is.EqualTo(new[] { iodine }));
        Assert.That(() => table.With(iodine), Throws.TypeOf<SettingsException>());
    }
}
