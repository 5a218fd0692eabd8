using System.Globalization;
using System.Text;
using CsCheck;
using LockPlugin.DigiLock;
using LockPlugin.DigiLock.Rci;

namespace LockPlugin.Drivers.Tests;

/// <summary>The reply parser. LOCKPLUGIN_FUZZ_CASES makes the properties run for longer.</summary>
public class RciParserTests
{
    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("LOCKPLUGIN_FUZZ_CASES") ?? "2000", CultureInfo.InvariantCulture);

    private static readonly string Graph =
        string.Join("\r\n", Enumerable.Range(0, 120).Select(row => $"{row}E-4\t-1,5E-2\t{row}E-4\t3.{row:D3}"));

    private static readonly Gen<string> Fragment = Gen.OneOf(
        Gen.OneOfConst(
            "\r\n", "\n", "\r", "> ", ">", "\t", "=", "?", " ", "%% Error: ", "%%", ",", ".", "-", "E", "e999",
            "E-320", "m", "G", "NaN", "Infinity", "\0", "\u00ff\u00fb\u0001", "\u00ff", "\u00b5", "scope:graph", "0",
            "99999999999999999999"),
        Gen.Char['\0', '\u00ff'].Select(letter => $"{letter}"));

    [TestCase("12.5m", 0.0125)]
    [TestCase("-3,25 u", -3.25e-6)]
    [TestCase("7\u00b5", 7e-6)]
    [TestCase("2M", 2e6)]
    [TestCase("+1,5E-3", 0.0015)]
    [TestCase("10k", 1e4)]
    public void Number_InAnyKnownSpelling_IsRead(string text, double expected) =>
        Assert.That(RciNumber.Parse(text), Is.EqualTo(expected).Within(1e-9).Percent);

    [Test]
    public void Number_ThatIsDamagedOrNotFinite_IsRefused(
        [Values("", "m", "NaN", "Infinity", "1e999", "1.000,5", "1 2", "1\0", "1mm", "0x10", "1\n2")] string text) =>
        Assert.Throws<FormatException>(() => RciNumber.Parse(text));

    [TestCase("scan:enable?\r\nscan:enable=true\r\n")]
    [TestCase("scan:enable=true\r\n")]
    [TestCase("\r\nScan: Enable ?\n\nScan: Enable = true \n")]
    public void Reply_WithOrWithoutEcho_GivesTheValue(string text) =>
        Assert.That(RciReply.Parse("scan:enable?", text), Is.EqualTo(new RciReply("true", null)));

    [TestCase("scan:enable?", "scan:enable?\r\n")]
    [TestCase("scan:enable?", "pid2:lock:enable=true\r\n")]
    [TestCase("scan:enable?", "scan:enable=true\r\n> scan:enable=false\r\n")]
    [TestCase("scan:enable=true", "scan:enable=false\r\n")]
    public void Reply_ToSomeOtherCommand_IsRefused(string command, string text) =>
        Assert.Throws<FormatException>(() => RciReply.Parse(command, text));

    [TestCase("a=1", "a=1\r\n\r\n%% Error: value out of range-a\r\n")]
    [TestCase("a?", "a?\r\na=1\r\n%% Error: value out of range-a\r\n")]
    public void Reply_WithAnErrorOnAnyLine_IsThatError(string command, string text) =>
        Assert.That(RciReply.Parse(command, text).Error, Is.EqualTo("Error: value out of range-a"));

    [Test]
    public void Reply_WithoutEnd_IsCutOff() => Assert.Throws<FormatException>(
        () => new ReplyBuffer().Add(new byte[ReplyBuffer.MostCharacters + 1], ReplyBuffer.MostCharacters + 1));

    [Test]
    public void Number_Formatted_ReadsBackAndHasNothingButDigits() =>
        ForAll(Gen.Select(Gen.Double[-1e5, 1e5], Gen.OneOfConst('.', ',')), sample =>
        {
            string text = RciNumber.Format(sample.Item1, sample.Item2);
            Assert.That(text, Does.Match($@"^-?\d+([{sample.Item2}]\d+)?$"));
            Assert.That(RciNumber.Parse(text), Is.EqualTo(sample.Item1).Within(RciNumber.Resolution));
        });

    [Test]
    public void Reply_SplitAnywhere_EndsAtItsPromptAndNoSooner()
    {
        const string Text = "a.help?\r\na.help=on if x > 0\r\n";
        byte[] bytes = Encoding.Latin1.GetBytes("\u00ff\u00fb\u0001" + Text + "> ");
        ForAll(Gen.Int[1, bytes.Length - 1].Array[0, 8], cuts =>
        {
            var buffer = new ReplyBuffer();
            int[] edges = [0, .. cuts.Distinct().Order(), bytes.Length];
            string[] results =
                [.. edges.Zip(edges.Skip(1), (start, end) => buffer.Add(bytes[start..end], end - start))];
            Assert.That(results[..^1], Has.All.Null);
            Assert.That(results[^1], Is.EqualTo(Text));
        });
    }

    [Test]
    public void Reply_DamagedAnyhow_GivesFiniteNumbersOrAOneLineFormatException()
    {
        int accepted = 0;
        Gen<(double Place, int Removed, string Inserted)> edit = Gen.Select(Gen.Double.Unit, Gen.Int[0, 12], Fragment);
        ForAll(Gen.Select(Gen.OneOfConst(Graph, "12,5m", "true", ""), edit.Array[0, 5]), sample =>
        {
            string text = $"scope:graph?\r\nscope:graph={sample.Item1}\r\n> ";
            foreach ((double place, int removed, string inserted) in sample.Item2)
            {
                int at = (int)(place * text.Length);
                text = text.Remove(at, Math.Min(removed, text.Length - at)).Insert(at, inserted);
            }

            try
            {
                Assert.That(NumbersIn(text).All(double.IsFinite), text);
                accepted++;
            }
            catch (FormatException error)
            {
                Assert.That(error.Message.Length < 200 && !error.Message.Any(char.IsControl), error.Message);
            }
        });
        Assert.That(accepted, Is.GreaterThan(Cases / 20));
    }

    private static double[] NumbersIn(string text)
    {
        string reply = new ReplyBuffer().Add(Encoding.Latin1.GetBytes(text), text.Length) ?? "";
        string value = RciReply.Parse("scope:graph?", reply).Value;
        if (!value.Contains('\t'))
        {
            return [value.StartsWith('t') ? (RciReply.ParseFlag(value) ? 1 : 0) : RciNumber.Parse(value)];
        }

        var frame = ScopeFrame.Parse(value);
        var ramp = new Ramp(frame);
        return [frame.SampleRateHz, .. frame.ErrorVolts, .. ramp.Matches(3.06, 0.12) ? ramp.Resample(3.06, 0.11) : []];
    }

    private static void ForAll<T>(Gen<T> generator, Action<T> property)
    {
        var random = new PCG(1, 1);
        for (int sample = 0; sample < Cases; sample++)
        {
            property(generator.Generate(random, null, out _));
        }
    }
}
