using LockPlugin.Atoms;

namespace LockPlugin.Identification;

/// <summary>A line that was seen.</summary>
/// <param name="Line">Which one.</param>
/// <param name="Sample">Its centre, as a fractional index from 0.</param>
/// <param name="Amplitude">Its signed height, as in <see cref="Feature.Amplitude"/>.</param>
/// <param name="Snr">The height over its standard error.</param>
public sealed record LineMatch(SpectralLine Line, double Sample, double Amplitude, double Snr);
