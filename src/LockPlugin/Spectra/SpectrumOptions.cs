namespace LockPlugin.Spectra;

/// <summary>What the user knows about a trace. Whatever is left null is detected.</summary>
public sealed class SpectrumOptions
{
    /// <summary>The signal's column in a file: a header, or a number from 1.</summary>
    public string? Column { get; set; }

    /// <summary>The column of an absorption channel recorded with the signal, or <c>none</c>.</summary>
    public string? MonitorColumn { get; set; }

    /// <summary>The column of the scan voltage, or <c>none</c>.</summary>
    public string? RampColumn { get; set; }

    /// <summary><c>Rb</c> or <c>Cs</c>.</summary>
    public string? Element { get; set; }

    /// <summary><c>D1</c> or <c>D2</c>.</summary>
    public string? Line { get; set; }

    /// <summary>A rig file whose own references count too.</summary>
    public string? RigPath { get; set; }

    /// <summary>The name of one of those references, in place of an element and line.</summary>
    public string? Reference { get; set; }

    /// <summary>The spectroscopy that produced the signal.</summary>
    public SignalKind? Signal { get; set; }

    /// <summary>The frequency step per sample, to within about a quarter. Its sign is ignored.</summary>
    public double? MhzPerSample { get; set; }
}
