using System.Globalization;
using System.Text;

namespace LockPlugin.Simulation.Emulators;

/// <summary>One sweep of the emulated scope, filled sample by sample.</summary>
internal sealed class EmulatedFrame(double startSeconds, double timescaleSeconds, bool shortRamp)
{
    public const int Rows = 1000;

    private const int ShortRampSamples = 1024;

    private int _count;
    private string? _scopeGraph;

    public double StartSeconds => startSeconds;

    public double[][] ChannelVolts { get; } = [new double[Rows], new double[Rows]];

    public bool IsFull => _count == Rows;

    public double NextSampleSeconds =>
        startSeconds + (_count * timescaleSeconds / (shortRamp ? ShortRampSamples : Rows));

    public void Add(double firstVolts, double secondVolts)
    {
        (ChannelVolts[0][_count], ChannelVolts[1][_count]) = (firstVolts, secondVolts);
        _count++;
    }

    public string ScopeGraph => _scopeGraph ??= Graph(row => row * timescaleSeconds / Rows, ChannelVolts[1]);

    /// <summary>The signal against the scan voltage, twice.</summary>
    public string AutolockGraph => Graph(row => ChannelVolts[1][row], ChannelVolts[0]);

    private static string Text(double number) => number.ToString("0.00000E+0", CultureInfo.InvariantCulture);

    private string Graph(Func<int, double> abscissa, double[] lastColumn)
    {
        var graph = new StringBuilder();
        for (int row = 0; row < Rows; row++)
        {
            string x = Text(abscissa(row));
            graph.Append(row == 0 ? "" : "\r\n").Append(x).Append('\t').Append(Text(ChannelVolts[0][row]))
                .Append('\t').Append(x).Append('\t').Append(Text(lastColumn[row]));
        }

        return graph.ToString();
    }
}
