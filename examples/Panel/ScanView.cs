using LockPlugin;
using ScottPlot;
using ScottPlot.Avalonia;

namespace LockPanel;

/// <summary>A scan with its lines named, and the actuator's voltage while the laser is locked.</summary>
internal sealed class ScanView : AvaPlot
{
    private static readonly Color TraceColor = Color.FromHex("#0072B2");
    private static readonly Color LockColor = Color.FromHex("#2E8B57");

    private readonly string target;
    private ScanRecord? shown;

    public ScanView(string target)
    {
        this.target = target;
        Plot.XLabel("Actuator (V)", 13);
        Plot.YLabel("Error signal (V)", 13);
        Plot.Axes.Bottom.Label.Bold = Plot.Axes.Left.Label.Bold = false;
        Plot.HideGrid();
    }

    /// <summary>Draws the scan or, given none, the last one again.</summary>
    public void Show(ScanRecord? scan, double? lockVolts)
    {
        shown = scan ?? shown;
        if (shown is null)
        {
            return;
        }

        Plot.Clear();
        Plot.Add.Signal(shown.ErrorVolts, shown.VoltsPerSample, TraceColor).Data.XOffset = shown.VoltsAt(0);
        double top = shown.ErrorVolts.Max();
        double bottom = shown.ErrorVolts.Min();
        foreach (NamedLine line in shown.Lines)
        {
            var label = Plot.Add.Text(line.Name.Split(' ')[^1], line.Volts, top);
            (label.LabelRotation, label.LabelAlignment) = (-90, Alignment.LowerLeft);
            label.LabelFontColor = line.Name == target ? LockColor : Colors.Black;
        }

        if (lockVolts is { } volts)
        {
            Plot.Add.VerticalLine(volts, 1, LockColor, LinePattern.Dashed);
        }

        // The room above the trace is for the names.
        double height = top - bottom;
        Plot.Axes.SetLimitsX(shown.VoltsAt(0), shown.VoltsAt(shown.ErrorVolts.Length - 1));
        Plot.Axes.SetLimitsY(bottom - (0.05 * height), top + (0.3 * height));
        Refresh();
    }
}
