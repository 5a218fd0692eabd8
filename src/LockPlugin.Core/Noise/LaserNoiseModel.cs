using System.Numerics;
using MathNet.Numerics;

namespace LockPlugin.Noise;

/// <summary>Which feedback loops are closed.</summary>
internal enum Loops
{
    FreeRunning,
    Piezo,
    PiezoAndCurrent,
}

/// <summary>
/// The frequency noise of an external-cavity diode laser under a slow piezo loop and a fast current loop. The values
/// are plausible, not measured. Two are set to give the paper's beat notes, so agreement with it proves nothing.
/// </summary>
internal sealed record LaserNoiseModel
{
    /// <summary>White noise: a Lorentzian width of 31 kHz.</summary>
    public double WhiteHz2PerHz { get; init; } = 1e4;

    /// <summary>Flicker noise, over f. Set for the paper's beat note with the piezo loop.</summary>
    public double FlickerHz2 { get; init; } = 7.5e9;

    /// <summary>Thermal and acoustic wander, over f².</summary>
    public double WanderHz3 { get; init; } = 5e12;

    /// <summary>
    /// Detector noise, which a loop writes onto the laser. Set for the paper's beat note with both loops.
    /// </summary>
    public double DetectorHz2PerHz { get; init; } = 4.4e3;

    /// <summary>Low enough that the gain stays under 1 at the resonance.</summary>
    public double PiezoUnityGainHz { get; init; } = 1e3;

    public double PiezoResonanceHz { get; init; } = 8e3;

    public double PiezoQuality { get; init; } = 4;

    /// <summary>The delay limits this, however fast the electronics are.</summary>
    public double CurrentUnityGainHz { get; init; } = 1.5e6;

    /// <summary>Light path, cables and electronics.</summary>
    public double DelaySeconds { get; init; } = 60e-9;

    /// <summary>The one-sided density of one laser's frequency noise, in Hz²/Hz.</summary>
    public double Density(Loops loops, double hz)
    {
        Complex gain = Gain(loops, hz);
        double free = WhiteHz2PerHz + (FlickerHz2 / hz) + (WanderHz3 / (hz * hz));
        return (free + (DetectorHz2PerHz * gain.MagnitudeSquared())) / (1 + gain).MagnitudeSquared();
    }

    /// <summary>Two integrators that act on one error signal, so their gains add.</summary>
    private Complex Gain(Loops loops, double hz)
    {
        double detuning = hz / PiezoResonanceHz;
        Complex piezoHz = PiezoUnityGainHz / new Complex(1 - (detuning * detuning), detuning / PiezoQuality);
        Complex unityGainHz = loops switch
        {
            Loops.FreeRunning => Complex.Zero,
            Loops.Piezo => piezoHz,
            _ => piezoHz + CurrentUnityGainHz,
        };
        return unityGainHz / new Complex(0, hz) * Complex.FromPolarCoordinates(1, -2 * Math.PI * hz * DelaySeconds);
    }
}
