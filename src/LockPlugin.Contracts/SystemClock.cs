using System.Diagnostics;

namespace LockPlugin;

/// <summary>Real time.</summary>
public sealed class SystemClock : IClock
{
    private SystemClock()
    {
    }

    /// <summary>The only instance.</summary>
    public static SystemClock Instance { get; } = new();

    /// <inheritdoc/>
    public double NowSeconds => Stopwatch.GetTimestamp() / (double)Stopwatch.Frequency;

    /// <inheritdoc/>
    public DateTimeOffset UtcNow => DateTimeOffset.UtcNow;

    /// <inheritdoc/>
    public void Sleep(double seconds, CancellationToken cancellationToken)
    {
        if (seconds > 0)
        {
            // Rounded up, because slew limits and settling times are minimum waits.
            cancellationToken.WaitHandle.WaitOne((int)Math.Min(int.MaxValue, Math.Ceiling(seconds * 1000)));
        }

        cancellationToken.ThrowIfCancellationRequested();
    }
}
