namespace LockPlugin;

/// <summary>The spectroscopy that produces a signal, which sets its line shape.</summary>
public enum SignalKind
{
    /// <summary>Modulation transfer: dispersive lines on a flat baseline, the cycling line strongest.</summary>
    Mts,

    /// <summary>Any derivative-like signal: frequency modulation, lock-in or dichroic.</summary>
    Fm,

    /// <summary>Polarization spectroscopy: dispersive lines of either sign.</summary>
    Polarization,

    /// <summary>Saturated absorption: peaks in Doppler wells.</summary>
    Sas,
}
