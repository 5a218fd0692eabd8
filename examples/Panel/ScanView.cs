using LockPlugin;
using ScottPlot;
using ScottPlot.Avalonia;

namespace LockPanel;

/// <summary>A scan with its lines named, and a dot on the target while the laser is locked.</summary>
internal sealed class ScanView : AvaPlot
{
    private static readonly Color TraceColor = Color.FromHex("#0072B2");
    private static readonly Color LockColor = Color.FromHex("#2E8B57");

    private readonly string _target;
    private ScanRecord? _shown;

    public ScanView(string target)
    {
        _target = target;
        Plot.XLabel("Actuator (V)", 13);
        Plot.YLabel("Error signal (V)", 13);
        Plot.Axes.Bottom.Label.Bold = Plot.Axes.Left.Label.Bold = false;
        Plot.HideGrid();
    }

    /// <summary>Draws the scan or, given none, the last one again.</summary>
    public void Show(ScanRecord? scan, double? lockedAtErrorVolts)
    {
        _shown = scan ?? _shown;
        if (_shown is null)
        {
            return;
        }

        Plot.Clear();
        Plot.Add.Signal(_shown.ErrorVolts, _shown.VoltsPerSample, TraceColor).Data.XOffset = _shown.VoltsAt(0);
        double top = _shown.ErrorVolts.Max();
        double bottom = _shown.ErrorVolts.Min();
        double height = top - bottom;
        foreach (NamedLine line in _shown.Lines)
        {
            var label = Plot.Add.Text(line.Name.Split(' ')[^1], line.Volts, top + (0.03 * height));
            (label.LabelRotation, label.LabelAlignment) = (-90, Alignment.MiddleLeft);
            label.LabelFontColor = line.Name == _target ? LockColor : Colors.Black;

            // On the line as this scan saw it: a piezo's hysteresis puts the actuator a little to one side.
            if (line.Name == _target && lockedAtErrorVolts is { } level)
            {
                Plot.Add.Marker(line.Volts, level, MarkerShape.FilledCircle, 10, LockColor);
            }
        }

        // The room above the trace is for the names.
        Plot.Axes.SetLimitsX(_shown.VoltsAt(0), _shown.VoltsAt(_shown.ErrorVolts.Length - 1));
        Plot.Axes.SetLimitsY(bottom - (0.05 * height), top + (0.3 * height));
        Refresh();
    }
}
