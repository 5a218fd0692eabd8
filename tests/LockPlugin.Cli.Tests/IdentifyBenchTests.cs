using System.Text.Json.Nodes;
using LockPlugin.Cli.Bench;
using LockPlugin.Paper;
using LockPlugin.Testing;

namespace LockPlugin.Cli.Tests;

public class IdentifyBenchTests
{
    [Test]
    public void BenchIdentify_SmallSample_DefaultFindsEveryTargetAndNamesNothingFalsely()
    {
        JsonNode json = ToolRun.Of("bench", "identify", "--trials", "8", "--json").Json;

        Assert.That(
            json["conditions"].AsArray().Select(row => (double)row["default"]["rightPercent"]["value"]),
            Has.Exactly(8).Items.And.All.EqualTo(100));
        Assert.That(
            json["undesired"].AsArray().Select(row => (int)row["defaultAccepted"] + (int)row["paperGuardedAccepted"]),
            Has.Exactly(5).Items.And.All.Zero);
    }

    [Test]
    public void BenchIdentify_AsTablesAndPicture_ShowsThePublishedFigures()
    {
        using var folder = new TempFolder();
        string picture = folder.PathOf("identify.png");

        var run = ToolRun.Of("bench", "identify", "--trials", "1", "--plot", picture);

        Assert.That(run.Out, Does.Contain("53.6").And.Contain("(7,5)").And.Contain("0 of 1000"));
        Assert.That(new FileInfo(picture).Length, Is.GreaterThan(10_000));
    }

    [Test]
    public void Simulator_AtThePapersMisalignments_IsCalibratedToItsScores()
    {
        static int Percent(FrameKind kind) =>
            Enumerable.Range(1, 500)
                .Count(seed => kind.Take(seed).AskPaper(SplineFilters.Quadratic) == Answer.Right) / 5;

        Assert.That(Percent(FrameKind.Mild), Is.AtLeast(98));
        Assert.That(Percent(FrameKind.Severe), Is.InRange(49, 59));
    }
}
