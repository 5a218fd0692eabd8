using LockPlugin.Storage;
using LockPlugin.Traces;

namespace LockPlugin.Tests.Storage;

public class FailedScansTests : StoreBench
{
    private static readonly double[] Error = [.. Enumerable.Range(0, 101).Select(i => Math.Sin(i / 7.0))];

    private static readonly LockResult Failed = Held with
    {
        Outcome = LockOutcome.NotFound,
        Traces = [new ScanRecord(1, 1, Error, null), new ScanRecord(2, 1, Error, [.. Error.Select(Math.Abs)])],
    };

    [Test]
    [SetCulture("de-DE")]
    public void Record_FailedAttempt_KeepsScansThatTheTraceReaderOpens()
    {
        Record(Failed);

        TraceTable table = TraceFile.Read(PathOf("failed/attempt-0001/scan-02.csv"));
        Assert.That(table.Column("error").Values, Is.EqualTo(Error).Within(1e-8));
        Assert.That(table.Column("monitor").Values, Is.EqualTo(Error.Select(Math.Abs)).Within(1e-8));
        Assert.That(table.Column("volts").Values[^1], Is.EqualTo(2.5));
        Assert.That(File.ReadAllText(PathOf("journal.jsonl")), Does.Contain("\"scansFolder\":\"failed/attempt-0001\""));
    }

    [Test]
    public void Record_ManyFailures_KeepsTheLatestAndWhatAUserRenamed()
    {
        Record(Failed);
        Directory.Move(PathOf("failed/attempt-0001"), PathOf("failed/attempt-0001 keep"));
        for (int i = 0; i < 5; i++)
        {
            Record(Failed);
        }

        Assert.That(
            Directory.GetDirectories(PathOf("failed")).Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "attempt-0001 keep", "attempt-0003", "attempt-0004", "attempt-0005" }));
    }

    [Test]
    public void Record_NoFailure_KeepsNoScans(
        [Values(LockOutcome.Acquired, LockOutcome.Cancelled, LockOutcome.Suspended)] LockOutcome outcome)
    {
        Record(Failed with { Outcome = outcome });

        Assert.That(PathOf("failed"), Does.Not.Exist);
    }

    private void Record(LockResult result)
    {
        using LaserStore store = Open();
        store.Record("ensure-locked", result, null, Assert.Fail);
    }
}
