using System.Text.Json.Nodes;

namespace LockPlugin.Cli.Bench;

/// <summary>How one identifier did on a set of frames.</summary>
internal sealed record Score(int Frames, int Right, int Wrong)
{
    public Estimate RightPercent => Estimate.Percent(Right, Frames);

    public static Score Of(IReadOnlyList<Answer> answers) => new(
        answers.Count,
        answers.Count(answer => answer == Answer.Right),
        answers.Count(answer => answer == Answer.Wrong));

    public JsonObject ToJson() => new() { ["rightPercent"] = RightPercent.ToJson(), ["wrong"] = Wrong };

    public override string ToString() => Wrong == 0 ? $"{RightPercent}" : $"{RightPercent}, {Wrong} wrong";
}
