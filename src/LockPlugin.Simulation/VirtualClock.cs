namespace LockPlugin.Simulation;

/// <summary>A clock that moves only when someone sleeps on it, and then at once. Thread-safe.</summary>
public sealed class VirtualClock : IClock
{
    private static readonly DateTimeOffset Origin = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly object _gate = new();
    private double _nowSeconds;

    /// <inheritdoc/>
    public double NowSeconds => Volatile.Read(ref _nowSeconds);

    /// <inheritdoc/>
    public DateTimeOffset UtcNow => Origin.AddSeconds(NowSeconds);

    /// <summary>Lets time pass, as a shot would. Zero or less does nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is infinite.</exception>
    public void Advance(double seconds)
    {
        if (double.IsPositiveInfinity(seconds))
        {
            throw new ArgumentOutOfRangeException(nameof(seconds), "Virtual time cannot advance without end.");
        }

        if (seconds > 0)
        {
            lock (_gate)
            {
                Volatile.Write(ref _nowSeconds, _nowSeconds + seconds);
            }
        }
    }

    /// <inheritdoc/>
    public void Sleep(double seconds, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Advance(seconds);
    }
}
