namespace LockPlugin;

/// <summary>The source of time and of waiting. Implementations are thread-safe.</summary>
public interface IClock
{
    /// <summary>Seconds since an arbitrary origin. Never runs backwards.</summary>
    double NowSeconds { get; }

    /// <summary>The calendar time, for journals and stored state.</summary>
    DateTimeOffset UtcNow { get; }

    /// <summary>Blocks for the given time; zero or less returns at once.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    void Sleep(double seconds, CancellationToken cancellationToken);
}
