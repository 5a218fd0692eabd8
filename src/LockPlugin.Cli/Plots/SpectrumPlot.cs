using System.Text.RegularExpressions;
using LockPlugin.Atoms;
using LockPlugin.Identification;
using LockPlugin.Spectra;
using ScottPlot;

namespace LockPlugin.Cli.Plots;

/// <summary>A trace with its lines named: the whole record, then each manifold on a frequency axis.</summary>
internal static class SpectrumPlot
{
    private const int MaxCloseUps = 4;
    private const int MaxPoints = 4000;
    private const int NoteColumns = 120;

    /// <summary>The share of a panel's height that is added above the trace, for names.</summary>
    private const double Headroom = 0.3;

    private static readonly Color Ink = Color.FromHex("#333333");
    private static readonly Color Faint = Color.FromHex("#B5B5B5");

    public static void Save(string path, SpectrumReading reading, string fileName)
    {
        // The clearest pass of each manifold.
        ManifoldMatch[] closeUps =
        [
            .. reading.Result.Manifolds.OrderByDescending(match => match.Lines.Sum(line => line.Snr))
                .DistinctBy(match => match.Manifold).Take(MaxCloseUps).OrderBy(match => match.Lines[0].Sample),
        ];
        List<Manifold> named = [.. reading.Result.Manifolds.Select(match => match.Manifold).Distinct()];
        Color ColorOf(ManifoldMatch match) => Figure.Colors[named.IndexOf(match.Manifold) % Figure.Colors.Count];
        IEnumerable<Plot> panels = closeUps.Select(match => CloseUp(reading, match, ColorOf(match)));
        Figure.Save(path, [Overview(reading, fileName, ColorOf), .. panels]);
    }

    private static Plot Overview(SpectrumReading reading, string fileName, Func<ManifoldMatch, Color> colorOf)
    {
        IdentifyResult result = reading.Result;
        string verdict = reading.IsIdentified ? $"{reading.Band}, {WireNames.Of(reading.Signal)}"
            : result.Status == IdentifyStatus.Ambiguous ? "ambiguous" : "nothing identified";
        Plot plot = Figure.Panel($"{fileName}, column {reading.Column}: {verdict}", "Sample", SignalLabel(reading));
        var canvas = new Canvas(plot, reading, 0, reading.Samples.Length - 1, sample => sample);
        foreach (ManifoldMatch match in result.Manifolds)
        {
            double margin = match.WidthSamples();
            (double first, double last) = (match.FirstSample(), match.LastSample());
            var span = plot.Add.HorizontalSpan(first - margin, last + margin, colorOf(match).WithAlpha(0.12));
            span.LineStyle.Width = 0;
            canvas.Label(
                $"{match.Manifold.Name} {(match.Direction > 0 ? "→" : "←")}", (first + last) / 2, colorOf(match));
        }

        if (!reading.IsIdentified)
        {
            string candidates = string.Join(", ", result.Candidates.Select(match => match.Manifold.Name).Distinct());
            string note = (candidates.Length > 0 ? $"Candidates: {candidates}. " : "") + result.Advice;
            var annotation = plot.Add.Annotation(Wrap(note), Alignment.UpperLeft);
            annotation.LabelBackgroundColor = annotation.LabelBorderColor = annotation.LabelShadowColor =
                Colors.Transparent;
            annotation.LabelFontSize = 14;
        }

        return plot;
    }

    private static Plot CloseUp(SpectrumReading reading, ManifoldMatch match, Color color)
    {
        LineMatch origin = match.Lines[^1];
        Plot plot = Figure.Panel(
            $"{match.Manifold.Name}: {match.MhzPerSample:G3} MHz per sample, lines {match.WidthMHz:F1} MHz wide",
            $"Frequency from {origin.Line.Name} at sample {origin.Sample:F1} (MHz)",
            SignalLabel(reading));
        double Mhz(double sample) => (sample - origin.Sample) * match.Direction * match.MhzPerSample;
        (double first, double last) = (match.FirstSample(), match.LastSample());
        double margin = (0.25 * (last - first)) + (4 * match.WidthSamples());
        int Within(double sample) => (int)Math.Clamp(sample, 0, reading.Samples.Length - 1);
        var canvas = new Canvas(plot, reading, Within(first - margin), Within(last + margin), Mhz);
        foreach (LineMatch line in match.Lines)
        {
            double top = canvas.Label(line.Line.Name, Mhz(line.Sample), color);
            var mark = plot.Add.Line(Mhz(line.Sample), plot.Axes.Left.Min, Mhz(line.Sample), top);
            (mark.Color, mark.LinePattern) = (color, LinePattern.DenselyDashed);
        }

        return plot;
    }

    private static string SignalLabel(SpectrumReading reading) =>
        (reading.Column is { Unit: not "" } column ? $"Signal ({column.Unit})" : "Signal")
        + (reading.Monitor is null ? "" : "; grey: monitor, rescaled");

    private static string Wrap(string text) => Regex.Replace(text, $"(.{{{NoteColumns},}}?) ", "$1\n");

    /// <summary>A stretch of the trace on a panel, with room above it for labels that do not collide.</summary>
    private sealed class Canvas
    {
        private const int LabelRows = 2;

        /// <summary>The width of a letter, as a share of the panel's.</summary>
        private const double LetterShare = 0.0085;

        private readonly Plot _plot;
        private readonly double[] _rowEnds = [.. Enumerable.Repeat(double.NegativeInfinity, LabelRows)];
        private readonly double _top;
        private readonly double _height;

        public Canvas(Plot plot, SpectrumReading reading, int first, int last, Func<double, double> x)
        {
            _plot = plot;
            (double[] xs, double[] ys) = Thin(reading.Samples, first, last, x);
            (_top, _height) = (ys.Max(), ys.Max() > ys.Min() ? ys.Max() - ys.Min() : 1);
            if (reading.Monitor is not null)
            {
                (double[] monitorXs, double[] monitor) = Thin(reading.Monitor, first, last, x);
                (double low, double range) = (monitor.Min(), Math.Max(monitor.Max() - monitor.Min(), double.Epsilon));
                double[] scaled = [.. monitor.Select(value => _top - _height + ((value - low) / range * _height))];
                plot.Add.ScatterLine(monitorXs, scaled, Faint);
            }

            plot.Add.ScatterLine(xs, ys, Ink);
            plot.Axes.SetLimitsX(Math.Min(x(first), x(last)), Math.Max(x(first), x(last)));
            plot.Axes.SetLimitsY(_top - (1.05 * _height), _top + (Headroom * _height));
        }

        /// <summary>Writes a name in the lowest free row, from left to right. Returns the height of its foot.</summary>
        public double Label(string text, double x, Color color)
        {
            double half = text.Length * LetterShare * _plot.Axes.Bottom.Range.Span / 2;
            x = Math.Max(_plot.Axes.Bottom.Min + half, Math.Min(_plot.Axes.Bottom.Max - half, x));
            int row = Array.FindIndex(_rowEnds, end => end < x - half);
            if (row < 0)
            {
                return _top;
            }

            _rowEnds[row] = x + half;
            double y = _top + (_height * Headroom * (0.12 + (0.4 * row)));
            var label = _plot.Add.Text(text, x, y);
            (label.LabelAlignment, label.LabelFontColor) = (Alignment.LowerCenter, color);
            (label.LabelFontSize, label.LabelBold) = (15, true);
            return y;
        }

        /// <summary>Long stretches are averaged, which shows lines that the noise would bury.</summary>
        private static (double[] Xs, double[] Ys) Thin(double[] values, int first, int last, Func<double, double> x)
        {
            int size = 1 + ((last - first) / MaxPoints);
            int[] starts = [.. Enumerable.Range(0, (last - first + 1) / size).Select(i => first + (i * size))];
            return (
                [.. starts.Select(start => x(start + ((size - 1) / 2.0)))],
                [.. starts.Select(start => new ArraySegment<double>(values, start, size).Average())]);
        }
    }
}
