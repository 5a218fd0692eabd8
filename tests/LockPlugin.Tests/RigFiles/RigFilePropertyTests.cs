using CsCheck;
using LockPlugin.RigFiles;
using LockPlugin.Tests.Composition;

namespace LockPlugin.Tests.RigFiles;

public class RigFilePropertyTests
{
    private const string Whole = StubDriver.Rig + """
        file = 'a.csv'
        [storage]
        enabled = false
        journal_megabytes = 1.5
        [references."I 2"]
        width_mhz = 2
        lines = { a = 0, b = 1e2 }
        """;

    private static readonly string[] Fragments =
    [
        "", "\n", " ", "\"", "'", "\"\"\"", "'''", "[", "]", "[[", "]]", "{", "}", "=", ".", ",", "#", "\\", "\\u0000",
        "\\uD800", "\\U00110000", "\\x", "-", "+", "_", "0", "0x", "e999", "nan", "inf", "true", "1979-05-27T07:32:00Z",
        "0000-00-00", "25:61:61", "99999999999999999999", "\0", "\uD800", "\uFFFD", "é", "lasers", "device", "servo",
        "[lasers.b]", "driver_folders = ", "[lasers.cooling.wavemeter]", "\"\"", "[]", "{}",
    ];

    /// <summary>Set LOCKPLUGIN_FUZZ_CASES for a long run.</summary>
    [Test]
    public void Parse_MangledText_OpensOrNamesALine()
    {
        int cases =
            int.TryParse(Environment.GetEnvironmentVariable("LOCKPLUGIN_FUZZ_CASES"), out int many) ? many : 2000;
        Gen<string> mangled = Gen.Select(Gen.Int[0, Whole.Length], Gen.Int[0, 12], Gen.OneOfConst(Fragments), Gen.Bool)
            .Array[1, 4].Select(edits => edits.Aggregate(Whole, (text, edit) =>
            {
                int at = Math.Min(edit.Item1, text.Length);
                return text.Remove(at, edit.Item4 ? 0 : Math.Min(edit.Item2, text.Length - at)).Insert(at, edit.Item3);
            }));

        foreach (string text in Draw(mangled, cases))
        {
            Assert.That(Outcome(text), Is.EqualTo("opened").Or.StartWith("rig text, line "), text);
        }
    }

    [TestCase("a = ", "[")]
    [TestCase("a = ", "{a=")]
    [TestCase("a = ", "[{a=")]
    [TestCase("[", "a.", "a]")]
    [TestCase("", "a.", "a = 1")]
    [TestCase("", "=")]
    [TestCase("", "[\n")]
    public void Parse_EndlessNesting_IsRefused(string start, string repeated, string end = "") => Assert.That(
        Outcome("version = 1\n" + start + string.Concat(Enumerable.Repeat(repeated, 50_000)) + end),
        Does.StartWith("rig text, line 2: ").And.Length.LessThan(400));

    [Test]
    public void Quote_AnyText_ReadsBackTheSame()
    {
        Gen<string> texts = Gen.OneOf(Gen.Char['\0', '\u00FF'], Gen.Char['\u0100', '\uD7FF']).Array[0, 30]
            .Select(letters => new string(letters));

        foreach (string text in Draw(texts, 500).Append("😀"))
        {
            Assert.That(ValueOf(TomlText.Quote(text)), Is.EqualTo(text));
        }
    }

    [Test]
    public void Number_AnyValue_ReadsBackTheSame()
    {
        foreach (double value in Draw(Gen.Double, 500).Concat([double.NaN, double.NegativeInfinity, 1e19, 1e15, 0.1]))
        {
            Assert.That(ValueOf(TomlText.Number(value)), Is.EqualTo(value));
        }
    }

    private static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 1);
        return Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _));
    }

    private static object? ValueOf(string toml) => TomlTree.Parse(RigSource.FromText("a = " + toml)).Find("a").Value;

    private static string Outcome(string text)
    {
        try
        {
            Rig.Parse(text, StubDriver.Options()).Dispose();
            return "opened";
        }
        catch (SettingsException error)
        {
            return error.Message;
        }
    }
}
