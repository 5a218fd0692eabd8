using LockPlugin.Identification;
using LockPlugin.Traces;

namespace LockPlugin.Spectra;

/// <summary>What a trace shows, and what was taken to reach that.</summary>
/// <param name="Result">The lines. Their positions index <paramref name="Samples"/>.</param>
/// <param name="Samples">The signal.</param>
/// <param name="Signal">Its kind, as given or as it fitted best.</param>
/// <param name="Band">The band, such as <c>Rb D2</c>, as given or as it fitted best.</param>
public sealed record SpectrumReading(IdentifyResult Result, double[] Samples, SignalKind Signal, string Band)
{
    /// <summary>The absorption channel that was used, if any.</summary>
    public double[]? Monitor { get; internal init; }

    /// <summary>The scan voltage at each sample, if known.</summary>
    public double[]? Ramp { get; internal init; }

    /// <summary>Where in a file the signal came from.</summary>
    public TraceColumn? Column { get; internal init; }

    /// <summary>Where in a file <see cref="Monitor"/> came from.</summary>
    public TraceColumn? MonitorColumn { get; internal init; }

    /// <summary>Where in a file <see cref="Ramp"/> came from.</summary>
    public TraceColumn? RampColumn { get; internal init; }

    /// <summary>What was detected, skipped or assumed, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal bool IsIdentified => Result.Status == IdentifyStatus.Identified;

    /// <summary>The object that <c>lockplugin identify --json</c> writes.</summary>
    public string ToJson() => SpectrumJson.Serialize(this);

    internal SpectrumReading Noting(string note) => this with { Notes = [.. Notes, note] };
}
