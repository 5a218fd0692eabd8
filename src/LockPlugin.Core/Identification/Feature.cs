namespace LockPlugin.Identification;

/// <summary>A narrow line in a trace, whatever it is.</summary>
/// <param name="Sample">Its centre, as a fractional index from 0.</param>
/// <param name="WidthSamples">Its full width at half maximum.</param>
/// <param name="Amplitude">
/// A peak's height over the baseline, negative for a dip. For a dispersive line, half of peak to peak, positive where
/// the signal rises through the centre with the sample index.
/// </param>
/// <param name="Snr">The height over its standard error.</param>
public sealed record Feature(double Sample, double WidthSamples, double Amplitude, double Snr);
