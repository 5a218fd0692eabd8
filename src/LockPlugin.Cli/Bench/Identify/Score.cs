using System.Text.Json.Nodes;
using LockPlugin.Paper;

namespace LockPlugin.Cli.Bench;

/// <summary>How one identifier did on a set of frames.</summary>
internal sealed record Score(int Frames, int Right, int Wrong)
{
    public Estimate RightPercent => Estimate.Percent(Right, Frames);

    public static Score Of(IReadOnlyList<Answer> answers) => new(
        answers.Count, answers.Count(answer => answer == Answer.Right), answers.Count(answer => answer == Answer.Wrong));

    public JsonObject ToJson() => new() { ["rightPercent"] = RightPercent.ToJson(), ["wrong"] = Wrong };

    public override string ToString() => Wrong == 0 ? $"{RightPercent}" : $"{RightPercent}, {Wrong} wrong";
}

/// <summary>How every identifier did on the same frames.</summary>
/// <param name="Kind">The frames' condition.</param>
/// <param name="Pairs">The paper's identifier as published, with each filter pair.</param>
/// <param name="Guarded">The paper's identifier as method paper locks with it.</param>
/// <param name="Default">Method default.</param>
internal sealed record Scores(FrameKind Kind, IReadOnlyDictionary<SplineFilters, Score> Pairs, Score Guarded, Score Default)
{
    public Score Paper => Pairs[SplineFilters.Quadratic];

    public static Scores Measure(BenchRun run, FrameKind kind, int frames)
    {
        IReadOnlyList<SplineFilters> pairs = SplineFilters.All;
        Answer[][] answers = run.Each<Answer[]>(kind.Name, frames, seed =>
        {
            Frame frame = kind.Take(seed);
            return [.. pairs.Select(frame.AskPaper), frame.AskGuardedPaper(), frame.AskDefault()];
        });
        Score Column(Index index) => Score.Of([.. answers.Select(row => row[index])]);
        return new(kind, pairs.Index().ToDictionary(pair => pair.Item, pair => Column(pair.Index)), Column(^2), Column(^1));
    }
}
