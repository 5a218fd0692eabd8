using LockPlugin.Simulation;

namespace LockPlugin.Drivers.Tests;

/// <summary>Virtual time in which a software loop ticks while others sleep, so that tests need no thread.</summary>
internal sealed class LoopingClock(VirtualClock clock) : IClock
{
    private Func<bool> _tick;
    private double _periodSeconds;
    private double _dueSeconds;

    public double NowSeconds => clock.NowSeconds;

    public DateTimeOffset UtcNow => clock.UtcNow;

    public void Repeat(Func<bool> tick, double periodSeconds, IClock _) =>
        (_tick, _periodSeconds, _dueSeconds) = (tick, periodSeconds, NowSeconds + periodSeconds);

    public void Sleep(double seconds, CancellationToken cancellationToken)
    {
        double endSeconds = NowSeconds + seconds;
        while (_tick is not null && _dueSeconds <= endSeconds)
        {
            clock.Sleep(_dueSeconds - NowSeconds, cancellationToken);
            _tick = _tick() ? _tick : null;
            _dueSeconds = NowSeconds + _periodSeconds;
        }

        clock.Sleep(endSeconds - NowSeconds, cancellationToken);
    }
}
