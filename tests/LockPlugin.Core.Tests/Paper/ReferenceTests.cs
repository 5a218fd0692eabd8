using System.Text.Json;
using System.Text.Json.Nodes;
using LockPlugin.Paper;
using LockPlugin.Testing;

namespace LockPlugin.Core.Tests.Paper;

/// <summary>Against values from PyWavelets and scikit-learn, which make_reference.py writes.</summary>
public class ReferenceTests
{
    private static readonly JsonNode Reference =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/LockPlugin.Core.Tests/Paper/reference.json")));

    [Test]
    public void Wavelets_SixLevels_MatchPyWavelets([Values("(5,3)", "(8,4)", "(7,5)")] string pair)
    {
        SplineFilters filters = SplineFilters.All.Single(one => one.Name == pair);
        JsonNode expected = Reference["wavelets"][pair];
        var pyramid = new WaveletPyramid(Reference["signal"].Deserialize<double[]>(), filters);

        AssertNear(filters.DualLow, expected["filters"][0]);
        AssertNear(filters.DualHigh, expected["filters"][1]);
        AssertNear(filters.SplineLow, expected["filters"][2]);
        AssertNear(filters.SplineHigh, expected["filters"][3]);
        AssertNear(pyramid.Approximation(6), expected["approximation"]);
        AssertNear(pyramid.DetailFunction(6), expected["detailFunction"]);
        for (int level = 1; level <= 6; level++)
        {
            AssertNear(pyramid.Detail(level), expected["details"][level - 1]);
        }
    }

    [Test]
    public void Dbscan_RandomPoints_MatchesScikitLearn([Range(0, 6)] int index)
    {
        JsonNode expected = Reference["clusters"][index];

        int[] labels = Dbscan.Label(
            expected["points"].Deserialize<double[]>(), (double)expected["epsilon"], (int)expected["minPoints"]);

        Assert.That(labels, Is.EqualTo(expected["labels"].Deserialize<int[]>()));
    }

    [Test]
    public void GaussianProcess_SixObservations_MatchesScikitLearn()
    {
        JsonNode expected = Reference["posterior"];
        double[] grid = expected["grid"].Deserialize<double[]>();
        var process = new GaussianProcess(grid, (double)expected["noiseVariance"]);

        foreach ((JsonNode index, JsonNode value) in expected["indices"].AsArray().Zip(expected["values"].AsArray()))
        {
            process.Observe((int)index, (double)value);
        }

        IEnumerable<int> points = Enumerable.Range(0, grid.Length);
        AssertNear(points.Select(process.Mean), expected["mean"]);
        AssertNear(points.Select(process.Deviation), expected["deviation"]);
        AssertNear(points.Select(process.ExpectedImprovement), expected["improvement"]);
    }

    private static void AssertNear(IEnumerable<double> actual, JsonNode expected) =>
        Assert.That(actual.ToArray(), Is.EqualTo(expected.Deserialize<double[]>()).Within(1e-9), expected.GetPath());
}
