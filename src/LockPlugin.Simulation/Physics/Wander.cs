namespace LockPlugin.Simulation.Physics;

/// <summary>An Ornstein-Uhlenbeck process, which can take a step of any length exactly.</summary>
internal sealed class Wander(double rms, double correlationSeconds, Chance chance)
{
    private double _stepSeconds;
    private double _kept = 1;
    private double _freshRms;

    public double Value { get; private set; } = rms * chance.Normal();

    public double Advance(double seconds)
    {
        if (seconds != _stepSeconds)
        {
            _stepSeconds = seconds;
            _kept = Math.Exp(-seconds / correlationSeconds);
            _freshRms = rms * Math.Sqrt(1 - (_kept * _kept));
        }

        return Value = (Value * _kept) + (_freshRms * chance.Normal());
    }
}
