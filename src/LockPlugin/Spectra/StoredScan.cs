using LockPlugin.Traces;

namespace LockPlugin.Spectra;

/// <summary>Reads what the stored scan of a failed attempt says about itself.</summary>
internal static class StoredScan
{
    public const string ErrorHeader = "error";
    private const string MonitorHeader = "monitor";

    public static bool Is(TraceTable table) =>
        table.Settings.ContainsKey("target") && table.Settings.ContainsKey("signal")
        && table.NumericSetting("mhz_per_volt") is not null
        && table.Columns is [{ Name: "volts" }, { Name: ErrorHeader }, ..];

    public static TraceColumn? Monitor(TraceTable table, TraceColumn signal) =>
        table.Columns.FirstOrDefault(column => column.Name == MonitorHeader && column != signal);

    /// <summary>The choices that are left. What the user gave comes first.</summary>
    /// <exception cref="SettingsException">The scan is of a reference that only a rig file knows.</exception>
    public static Choices Narrow(Choices choices, TraceTable table, TraceColumn signal)
    {
        double[] volts = table.Columns[0].Values;
        double scale =
            Math.Abs(table.NumericSetting("mhz_per_volt")!.Value * (volts.Max() - volts.Min()) / (volts.Length - 1));
        return choices with
        {
            Bands = choices.Bands.Count > 1 ? [BandOf(table.Settings["target"], choices)] : choices.Bands,
            Signal = choices.Signal
                ?? (signal.Name == MonitorHeader
                    ? SignalKind.Sas
                    : WireNames.Parse<SignalKind>("signal", table.Settings["signal"])),
            MhzPerSample = choices.MhzPerSample ?? (Choices.IsScale(scale) ? scale : null),
            SinglePass = table.Columns[0].Role == ColumnRole.Axis,
        };
    }

    private static string BandOf(string target, Choices choices) =>
        choices.Lines.Manifolds.FirstOrDefault(manifold =>
            choices.Bands.Contains(manifold.Band) && manifold.Lines.Any(line => line.FullName == target))?.Band
        ?? throw new SettingsException(
            $"This scan looked for \"{target}\", which is not among the lines in question. " +
            "Give the rig file that defines it, or both an element and a line.");
}
