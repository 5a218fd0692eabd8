using System.CommandLine;
using System.Text.Json.Nodes;
using LockPlugin.Cli.Plots;
using LockPlugin.Paper;
using ScottPlot;

namespace LockPlugin.Cli.Bench;

/// <summary><c>bench identify</c>: the paper's robustness experiments, and both methods on the same frames.</summary>
internal static class IdentifyBench
{
    // Five kinds at four frames per trial, so that 5000 trials reach 100,000.
    private const int UndesiredFramesPerTrial = 4;
    private const int TrialsPerNoiseFrame = 4;

    private static readonly double[] WeakestSnrs = [0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.2, 3.3];

    // The paper's Table I: a row per filter pair, and a column per alignment.
    private static readonly FrameKind[] TableKinds = [FrameKind.Aligned, FrameKind.Mild, FrameKind.Severe];
    private static readonly double[][] PublishedTable = [[100, 98.7, 50.1], [99.9, 99.7, 53.6], [86.5, 84.0, 38.5]];

    public static Command Create(Terminal terminal) => BenchCommand.Build(
        terminal,
        "identify",
        "Identify simulated MTS frames under the paper's conditions. Each trial adds 20 frames without the target.",
        defaultTrials: 200,
        Measure);

    private static BenchReport Measure(BenchRun run)
    {
        Scores[] Each(IEnumerable<FrameKind> kinds, int frames) =>
            [.. kinds.Select(kind => Scores.Measure(run, kind, frames))];
        Scores[] desired = Each(FrameKind.Desired, run.Trials);
        Scores[] undesired = Each(FrameKind.Undesired, UndesiredFramesPerTrial * run.Trials);
        Scores[] noise = Each(WeakestSnrs.Select(FrameKind.Noisy), Math.Max(1, run.Trials / TrialsPerNoiseFrame));
        Scores[] table = [.. TableKinds.Select(kind => desired.First(scores => scores.Kind == kind))];

        var json = new JsonObject
        {
            ["conditions"] = ArrayOf(desired.Select(scores => Accuracy(
                new() { ["name"] = scores.Kind.Name, ["publishedPercent"] = scores.Kind.Published }, scores))),
            ["filterPairs"] = ArrayOf(
                from pair in SplineFilters.All.Index()
                from scores in table.Index()
                select new JsonObject
                {
                    ["pair"] = pair.Item.Name,
                    ["condition"] = scores.Item.Kind.Name,
                    ["publishedPercent"] = PublishedTable[pair.Index][scores.Index],
                    ["paper"] = scores.Item.Pairs[pair.Item].ToJson(),
                }),
            ["undesired"] = ArrayOf(undesired.Select(Accepted)),
            ["noise"] = ArrayOf(
                noise.Zip(WeakestSnrs, (scores, snr) => Accuracy(new() { ["weakestSnr"] = snr }, scores))),
        };
        return new(json, Tables(desired, table, undesired, noise), () => [NoisePanel(noise), FramePanel(run.Seed)]);
    }

    private static JsonArray ArrayOf(IEnumerable<JsonObject> items) => new([.. items]);

    private static JsonObject Accuracy(JsonObject row, Scores scores)
    {
        row["frames"] = scores.Default.Frames;
        row["paper"] = scores.Paper.ToJson();
        row["paperGuarded"] = scores.Guarded.ToJson();
        row["default"] = scores.Default.ToJson();
        return row;
    }

    private static JsonObject Accepted(Scores scores) => new()
    {
        ["name"] = scores.Kind.Name,
        ["published"] = scores.Kind.Published,
        ["frames"] = scores.Default.Frames,
        ["paperAccepted"] = scores.Paper.Wrong,
        ["paperGuardedAccepted"] = scores.Guarded.Wrong,
        ["defaultAccepted"] = scores.Default.Wrong,
    };

    private static (string, List<string[]>)[] Tables(
        Scores[] desired, Scores[] table, Scores[] undesired, Scores[] noise)
    {
        string[] methods = ["Paper's identifier", "The same, guarded", "Default"];
        static string[] Cells(Scores scores, Func<Score, string> show) =>
            [show(scores.Paper), show(scores.Guarded), show(scores.Default)];
        static string OutOf(Score score) => $"{score.Wrong} of {score.Frames}";

        return
        [
            ("Frames identified, % (95% interval). The simulator is calibrated to the paper at 9.95° and 11.54°.\n"
                + "The paper's identifier is given the true scale and direction; the other two get a rough scale.",
            [
                ["Condition", "Published", .. methods],
                .. desired.Select(string[] (row) =>
                    [row.Kind.Name, row.Kind.Published!, .. Cells(row, score => $"{score}")]),
            ]),
            ("The paper's Table I: frames identified by each filter pair, %.",
            [
                ["Pair", .. table.SelectMany(scores => new[] { scores.Kind.Name, "Published" })],
                .. SplineFilters.All.Select(string[] (pair, row) =>
                [
                    pair.Name,
                    .. table.SelectMany((scores, column) =>
                        new[] { $"{scores.Pairs[pair]}", $"{PublishedTable[row][column]}" }),
                ]),
            ]),
            ("Frames without the target in which a line was falsely named.",
            [
                ["Frames", "Published", .. methods],
                .. undesired.Select(string[] (row) =>
                    [row.Kind.Name, row.Kind.Published ?? "", .. Cells(row, OutOf)]),
            ]),
            ("Frames identified against noise, %.",
            [
                ["CO1,3 height / noise per sample", .. methods],
                .. noise.Select(string[] (row) => [row.Kind.Name, .. Cells(row, score => $"{score}")]),
            ]),
        ];
    }

    private static Plot NoisePanel(Scores[] noise)
    {
        Plot plot = Figure.Panel(
            "Identification against noise (simulated; bars are 95% intervals)",
            "Height of the weakest line, CO1,3, over the noise per sample",
            "Frames identified (%)");
        double[] positions = [.. WeakestSnrs.Select(Math.Log10)];
        (string Name, Func<Scores, Score> Pick)[] curves =
        [
            ("Default", scores => scores.Default),
            ("Paper's identifier", scores => scores.Paper),
            ("The same, guarded", scores => scores.Guarded),
        ];
        foreach (((string name, Func<Scores, Score> pick), Color color) in curves.Zip(Figure.Colors))
        {
            Estimate[] rates = [.. noise.Select(scores => pick(scores).RightPercent)];
            var curve = plot.Add.Scatter(positions, rates.Select(rate => rate.Value).ToArray(), color);
            (curve.LegendText, curve.LineWidth, curve.MarkerSize) = (name, 2, 7);
            foreach ((double x, Estimate rate) in positions.Zip(rates))
            {
                plot.Add.Line(x, rate.Low, x, rate.High).Color = color;
            }
        }

        plot.Axes.Bottom.SetTicks(positions, [.. noise.Select(scores => scores.Kind.Name)]);
        plot.ShowLegend(Alignment.LowerRight);
        return plot;
    }

    private static Plot FramePanel(int seed)
    {
        Plot plot = Figure.Panel(
            "One frame aligned, and at the severe misalignment", "Detuning from F'=3 (MHz)", "Error (V)");
        foreach ((FrameKind kind, Color color) in new[] { FrameKind.Aligned, FrameKind.Severe }.Zip(Figure.Colors))
        {
            Frame frame = kind.Take(seed & int.MaxValue);
            plot.Add.ScatterLine(frame.TrueMHz, frame.ErrorVolts, color).LegendText = kind.Name;
        }

        plot.ShowLegend(Alignment.UpperLeft);
        return plot;
    }
}
