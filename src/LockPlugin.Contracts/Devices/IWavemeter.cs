namespace LockPlugin.Devices;

/// <summary>Measures the laser's optical frequency.</summary>
public interface IWavemeter
{
    /// <summary>
    /// The absolute frequency in MHz, with any configured offset applied, or null if there is no reading just now
    /// (too little light, for example).
    /// </summary>
    double? ReadFrequencyMHz(CancellationToken cancellationToken);
}
