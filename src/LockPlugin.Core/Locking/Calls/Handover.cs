using System.Diagnostics;

namespace LockPlugin.Locking;

/// <summary>Putting a thread to sleep and waking it costs more than a command to a fast device does.</summary>
internal static class Handover
{
    // 200 µs.
    private static readonly long SpinTicks = Stopwatch.Frequency / 5000;

    /// <summary>Stays awake for a moment, in case another thread is about to finish. The caller then blocks.</summary>
    public static void Linger(Func<bool> done)
    {
        for (long end = Stopwatch.GetTimestamp() + SpinTicks; !done() && Stopwatch.GetTimestamp() < end;)
        {
            Thread.Yield();
        }
    }
}
