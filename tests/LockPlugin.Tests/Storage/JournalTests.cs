using System.Text.Json.Nodes;
using LockPlugin.Storage;

namespace LockPlugin.Tests.Storage;

public class JournalTests : StoreBench
{
    [Test]
    public void Record_AwkwardTextAndNumbers_IsOneValidLineAtOnce()
    {
        const string Text = "two\nlines, \"quotes\", µ and \u2028";
        var unbounded = new Evidence(EvidenceKind.Slope, double.NaN, 0.5, double.PositiveInfinity);
        using LaserStore store = Open();

        store.Record(
            "check",
            Held with { Message = Text, Evidence = [unbounded] },
            new DeviceException("Half a \uD83D."),
            Warnings.Add);

        JsonNode entry = JsonNode.Parse(Lines("journal.jsonl").Single());
        Assert.That(
            ((int)entry["version"], (string)entry["call"], (string)entry["message"]), Is.EqualTo((1, "check", Text)));
        Assert.That((string)entry["fault"], Does.StartWith("Half a"));
        Assert.That(
            entry["evidence"].ToJsonString(),
            Is.EqualTo("""[{"kind":"slope","passed":false,"value":null,"low":0.5,"high":null}]"""));
    }

    [Test]
    public void Record_PastTheSize_KeepsTheLatestCallsWithNoGap()
    {
        for (int run = 0; run < 4; run++)
        {
            using LaserStore store = Open(journalBytes: 10_000);
            for (int call = 0; call < 50; call++)
            {
                store.Record("check", Held with { Scans = (50 * run) + call }, null, Warnings.Add);
            }
        }

        string[] lines = [.. Lines("journal.1.jsonl"), .. Lines("journal.jsonl")];
        int[] kept = [.. lines.Select(line => (int)JsonNode.Parse(line)["scans"])];
        Assert.That(kept, Is.EqualTo(Enumerable.Range(200 - kept.Length, kept.Length)));
        Assert.That(
            Directory.GetFiles(PathOf(""), "journal*").Sum(path => new FileInfo(path).Length),
            Is.InRange(5000, 10_000));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void Record_AfterAHalfWrittenLine_StartsANewOne()
    {
        File.WriteAllText(PathOf("journal.jsonl"), """{"version":1,"ti""");
        using LaserStore store = Open();

        store.Record("check", Held, null, Warnings.Add);

        Assert.That((string)JsonNode.Parse(Lines("journal.jsonl")[1])["outcome"], Is.EqualTo("held"));
    }

    [Test]
    public void Record_JournalCannotBeOpened_WarnsAndLaterRecovers()
    {
        using LaserStore store = Open();
        Directory.CreateDirectory(PathOf("journal.jsonl"));
        store.Record("check", Held, null, Warnings.Add);
        Directory.Delete(PathOf("journal.jsonl"));
        store.Record("check", Held, null, Warnings.Add);

        Assert.That(Warnings.Single(), Does.StartWith("Cannot write the journal"));
        Assert.That(Lines("journal.jsonl"), Has.Length.EqualTo(1));
    }

    [Test]
    public void Serialize_Result_StartsWithTheDocumentedKeys() => Assert.That(
        LockResultJson.Serialize(
            Held with { Outcome = LockOutcome.OutOfRange, SearchScans = 3, Scans = 4, Seconds = 3.4 }),
        Does.StartWith("""{"locked":false,"outcome":"out-of-range","target":"87Rb D2 F=2 F'=3","searchScans":3,""")
            .And.Contain("""3,"scans":4,"seconds":3.4,"message":"Held.","evidence":[],"warnings":[],"""));

    // Reads along while the store has the file open.
    private string[] Lines(string name)
    {
        using var reader = new StreamReader(
            new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().TrimEnd('\n').Split('\n');
    }
}
