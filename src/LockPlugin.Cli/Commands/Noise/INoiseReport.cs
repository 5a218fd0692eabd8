using System.Text.Json.Nodes;
using ScottPlot;

namespace LockPlugin.Cli.Commands.Noise;

/// <summary>What <c>lockplugin noise</c> found, in its three forms.</summary>
internal interface INoiseReport
{
    /// <summary>False if there was no lock, or no beat note, to measure.</summary>
    bool Measured { get; }

    IEnumerable<string> Summary();

    JsonObject Figures();

    Plot? Panel();
}
