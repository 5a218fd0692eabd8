using LockPlugin.Atoms;

namespace LockPlugin.Simulation.Physics;

/// <summary>Chooses where in the piezo's range the target lies.</summary>
internal static class Placement
{
    private const double PaperBelowTopMHz = 505;

    // Keeps a line's wings in range, whatever hysteresis and creep do at the ends.
    private const double EdgeMarginMHz = 60;

    /// <summary>The piezo's frequency shift at which the laser is on the target.</summary>
    public static double TargetShiftMHz(LaserSettings laser, SimulationOptions options, Plant plant, Chance chance)
    {
        (Piezo piezo, ISpectrum spectrum, SpectralLine target) = (plant.Piezo, plant.Spectrum, plant.Target);
        if (options.TargetVolts is { } volts)
        {
            return piezo.MeanShiftMHz(volts);
        }

        if (spectrum is not VapourCell cell)
        {
            return -((ReplayedTrace)spectrum).MiddleMHz;
        }

        double[] endsMHz = [piezo.MeanShiftMHz(laser.MinVolts), piezo.MeanShiftMHz(laser.MaxVolts)];
        IReadOnlyList<SpectralLine> lines = target.Manifold.Lines;
        double beyondMHz = chance.Uniform(250, 600);
        double lowMHz = endsMHz.Min() + EdgeMarginMHz - cell.MainLinesMHz.Min();
        double highMHz = endsMHz.Max() - EdgeMarginMHz - cell.MainLinesMHz.Max();
        return options.Placement switch
        {
            LinePlacement.Paper => endsMHz.Max() - PaperBelowTopMHz,
            LinePlacement.AboveRange => endsMHz.Max() + beyondMHz + target.FrequencyMHz - lines[0].FrequencyMHz,
            LinePlacement.BelowRange =>
                endsMHz.Min() - beyondMHz + target.FrequencyMHz - lines[lines.Count - 1].FrequencyMHz,
            _ => lowMHz < highMHz ? chance.Uniform(lowMHz, highMHz) : (lowMHz + highMHz) / 2,
        };
    }
}
