using LockPlugin.Atoms;

namespace LockPlugin.Identification;

/// <summary>A trace, and what is known about it.</summary>
/// <param name="samples">The signal, in any unit. It is read, never changed.</param>
/// <param name="signal">The spectroscopy that produced it.</param>
/// <param name="manifolds">What it could show: a band of the <see cref="LineTable"/>.</param>
public sealed class IdentifyRequest(double[] samples, SignalKind signal, IReadOnlyList<Manifold> manifolds)
{
    /// <summary>The signal.</summary>
    public double[] Samples { get; } = samples;

    /// <summary>The spectroscopy that produced it.</summary>
    public SignalKind Signal { get; } = signal;

    /// <summary>What it could show.</summary>
    public IReadOnlyList<Manifold> Manifolds { get; } = manifolds;

    /// <summary>An absorption channel recorded with it, of the same length.</summary>
    public double[]? Monitor { get; set; }

    /// <summary>The scan voltage recorded with it, of the same length.</summary>
    public double[]? Ramp { get; set; }

    /// <summary>The rough frequency step per sample, as a magnitude. Null: unknown.</summary>
    public double? MhzPerSample { get; set; }

    /// <summary>The fraction by which the true local scale may differ from <see cref="MhzPerSample"/>.</summary>
    public double ScaleTolerance { get; set; } = 0.3;

    /// <summary>Whether the trace is known to be one monotonic ramp, with no turnaround or flyback.</summary>
    public bool SinglePass { get; set; }
}
