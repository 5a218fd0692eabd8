namespace LockPlugin.Simulation.Physics;

/// <summary>The signal against detuning from the target, before the detector.</summary>
internal interface ISpectrum
{
    /// <summary>The lines' full width at half maximum.</summary>
    double WidthMHz { get; }

    /// <summary>The detunings between which a lock counts as being on the target.</summary>
    (double LowMHz, double HighMHz) TargetCore { get; }

    /// <summary>The signal, without noise.</summary>
    double SignalVolts(double detuningMHz);

    /// <summary>The slope that a user who locks near this detuning would have set the servo's gain for.</summary>
    double DesignVoltsPerMHz(double detuningMHz);

    /// <summary>How far from this detuning the signal is still nearly straight.</summary>
    double StraightMHz(double detuningMHz);
}
