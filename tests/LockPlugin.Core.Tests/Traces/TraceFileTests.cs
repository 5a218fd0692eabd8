using System.Text;
using LockPlugin.Testing;
using LockPlugin.Traces;
using static LockPlugin.Core.Tests.Traces.Fixture;

namespace LockPlugin.Core.Tests.Traces;

public class TraceFileTests
{
    private static readonly string Plain = "time,Réf\n" + Rows((_, t, y) => $"{t:F4},{y}");

    private static IEnumerable<string> LayoutNames => Layouts.Keys;

    [Test]
    public void Read_EachLayout_FindsTheSignal([ValueSource(nameof(LayoutNames))] string layout)
    {
        (string text, int number, string name) = Layouts[layout];

        TraceColumn signal = Read(text).Column();

        Assert.That((signal.Number, signal.Name), Is.EqualTo((number, name)));
        Assert.That(signal.Values, Is.EqualTo(Signal).Within(1e-12));
    }

    [Test]
    public void Read_AnyEncodingAndLineEnd_GivesTheSameColumn(
        [Values("utf-8", "utf-16", "utf-16BE", "latin1")] string name,
        [Values("\n", "\r\n", "\r", "\r\r\n")] string end, [Values] bool mark)
    {
        var encoding = Encoding.GetEncoding(name);

        TraceTable table =
            Read([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain.Replace("\n", end))]);

        Assert.That(table.Column("Réf").Values, Is.EqualTo(Signal));
    }

    [TestCase("Tektronix TDS", "sample interval")]
    [TestCase("Rigol", "Increment")]
    [TestCase("GW Instek", "Sampling Period")]
    [TestCase("LabVIEW", "Delta_X")]
    public void Settings_AboveOrBesideTheData_AreKept(string layout, string key) =>
        Assert.That(Read(Layouts[layout].Text).NumericSetting(key), Is.EqualTo(1e-4));

    [TestCase(";", "1 508,46", 1508.46)]
    [TestCase(";", "1.508,46", 1508.46)]
    [TestCase(",", "\"1,508.46\"", 1508.46)]
    [TestCase(",", "12.5 mV", 0.0125)]
    [TestCase(",", "1.5k", 1500)]
    [TestCase(",", "−１.５", -1.5)]
    [TestCase(",", "1.5D+02", 150)]
    [TestCase(",", ".5", 0.5)]
    public void Read_DressedNumber_GivesItsValue(string separator, string cell, double expected)
    {
        string rows = separator == ";" ? Plain.Replace(',', ';').Replace('.', ',') : Plain;

        Assert.That(Read($"{rows}1{separator}{cell}\n").Column("2").Values[^1], Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void Read_CellWithNoValue_IsLeftOutAndCounted(
        [Values("", "NaN", "-∞", "#N/A", "9.9E+37", "1e999")] string cell)
    {
        TraceTable table = Read(WithLine(101, $"-0.0101,{cell}"));
        TraceColumn signal = table.Column("2");

        Assert.That(signal.Values, Is.EqualTo(Signal.Where((_, i) => i != 99)));
        Assert.That(signal.GapCount, Is.EqualTo(1));
        Assert.That(table.Column("time").AlignedWith(signal)[99], Is.EqualTo(-0.01));
        Assert.That(signal.AlignedWith(table.Column("time")), Is.Null);
    }

    [TestCase("-0.0101,0.3x", "line 101, column 2 has \"0.3x\"")]
    [TestCase("-0.0101,0,3", "line 101, the row has 3 cells")]
    [TestCase("other,table", "line 101, column 1 has \"other\"")]
    public void Read_OddLineAmongTheData_IsRefusedByNumber(string line, string message) =>
        AssertRefused(WithLine(101, line), message);

    [Test]
    public void Read_DamagedFirstRow_IsNoted() =>
        Assert.That(Read(WithLine(2, "about -0.02,0.1")).Notes, Has.One.Contains("Line 2"));

    [Test]
    public void Read_FooterOrCutLastLine_EndsTheDataWithANote([Values("Mean,0.5\nEnd\n", "0.02,1.2E")] string tail)
    {
        TraceTable table = Read(Plain + tail);

        Assert.That(table.Column().Values, Is.EqualTo(Signal));
        Assert.That(table.Notes, Has.One.Contains("line 402"));
    }

    [Test]
    public void Read_RepeatedHeader_JoinsTheParts([Values] bool labView)
    {
        string first = labView ? Layouts["LabVIEW"].Text : Plain;

        TraceTable table =
            Read(first + (labView ? first[first.IndexOf("Channels", StringComparison.Ordinal)..] : first));

        Assert.That(table.Column("2").Values, Is.EqualTo(Signal.Concat(Signal)));
        Assert.That(table.Notes, Has.One.Contains("joined"));
    }

    [Test]
    public void Read_AmbiguousMarks_NamesTheCause()
    {
        AssertRefused(Rows((i, _, _) => $"{10 + (i % 7)},{10 + (i % 50)}"), "two columns, or one with a decimal comma");
        AssertRefused(Rows((_, t, y) => $"{t:F4},{y:F4}").Replace('.', ','), "both decimals and columns");
        AssertRefused(Rows((i, _, _) => $"{i}\t{i * 5:N0}").Replace(',', '.'), "may group thousands");
    }

    [Test]
    public void Read_TwoColumnsOfCounts_AreNotOneDecimal() =>
        Assert.That(Read(Rows((i, _, y) => $"{i},{(y + 1) * 1000:F0}")).Columns, Has.Count.EqualTo(2));

    [TestCase("", "empty")]
    [TestCase("time,signal\n", "no rows of numbers")]
    [TestCase("PK\u0003\u0004 workbook", "Excel workbook")]
    [TestCase("\u0001\u0002\u0003\u0004\u0005 1", "binary")]
    public void Read_NoTrace_NamesTheCause(string text, string message) => AssertRefused(text, message);

    [Test]
    public void Read_PastALimit_IsRefused()
    {
        AssertRefused(new string('\n', TraceFile.MaxLines + 1), "25,000,000 lines");
        AssertRefused(new string('1', 5_000_000), "Line 1 is past the limit");
        string wide = Rows((_, _, _) => $"{string.Join(',', Enumerable.Repeat("0.5", 50))}");
        AssertRefused(wide + new string('\n', 3_000_000), "values");
    }

    [Test]
    public void Read_MissingFile_NamesIt()
    {
        using var folder = new TempFolder();

        Assert.That(
            () => TraceFile.Read(folder.PathOf("gone.csv")),
            Throws.TypeOf<InvalidDataException>().With.Message.EndsWith("gone.csv: No such file."));
    }

    [Test]
    public void Column_ByLooseNameOrNumber_IsFoundOrListed()
    {
        TraceTable table =
            Read("Time (s),Ramp (V),Sync,Probe (V),x,x\n" + Rows((i, t, y) => $"{t},{Ramp(i)},{i / 250},{y},1,1"));

        Assert.That(table.Column("probe"), Is.SameAs(table.Column("4")).And.SameAs(table.Column()));
        Assert.That(
            table.Columns.Take(4).Select(column => column.Role),
            Is.EqualTo(new[] { ColumnRole.Axis, ColumnRole.Ramp, ColumnRole.Level, ColumnRole.Signal }));
        Assert.That(
            () => table.Column("9"), Throws.TypeOf<InvalidDataException>().With.Message.Contains("4 (Probe (V))"));
        Assert.That(() => table.Column("x"), Throws.TypeOf<InvalidDataException>().With.Message.Contains("Several"));
    }

    private static string WithLine(int number, string line) =>
        string.Join('\n', Plain.Split('\n').Select((old, i) => i + 1 == number ? line : old));

    private static void AssertRefused(string text, string message) =>
        Assert.That(() => Read(text), Throws.TypeOf<InvalidDataException>().With.Message.Contains(message));
}
