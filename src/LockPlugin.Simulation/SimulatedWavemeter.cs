using LockPlugin.Devices;
using LockPlugin.Simulation.Physics;

namespace LockPlugin.Simulation;

/// <summary>A wavemeter that watches a simulated laser. It has no reading while the beam is blocked.</summary>
public sealed class SimulatedWavemeter : IDevice, IWavemeter
{
    private const double ExposureSeconds = 0.005;

    private readonly Func<SimulatedLaser> _laser;
    private readonly Chance _chance;
    private readonly double _errorMHz;
    private readonly double _noiseMHz;

    /// <summary>Points a wavemeter at a laser.</summary>
    /// <param name="laser">The laser.</param>
    /// <param name="errorMHz">How much too high it reads.</param>
    /// <param name="noiseMHz">The rms scatter of its readings.</param>
    /// <param name="seed">Seeds the scatter.</param>
    public SimulatedWavemeter(SimulatedLaser laser, double errorMHz = 0, double noiseMHz = 2, int seed = 1)
        : this(() => laser, laser.Resource, errorMHz, noiseMHz, seed)
    {
    }

    internal SimulatedWavemeter(Func<SimulatedLaser> laser, string name, double errorMHz, double noiseMHz, int seed) =>
        (_laser, Resource, _errorMHz, _noiseMHz, _chance) =
            (laser, $"{name}:wavemeter", errorMHz, noiseMHz, new(~seed));

    /// <inheritdoc/>
    public string Resource { get; }

    /// <inheritdoc/>
    public double? ReadFrequencyMHz(CancellationToken cancellationToken)
    {
        SimulatedLaser laser = _laser();
        laser.Clock.Sleep(ExposureSeconds, cancellationToken);
        lock (_chance)
        {
            return laser.Connectors.ReadFrequencyMHz() + _errorMHz + (_noiseMHz * _chance.Normal());
        }
    }

    /// <summary>Changes nothing.</summary>
    public void Dispose()
    {
    }
}
