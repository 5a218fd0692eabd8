using System.Collections.Concurrent;

namespace LockPlugin.Python;

/// <summary>
/// Work on a background thread. Python waits for it in short slices, so that it sees Ctrl-C and hands out progress
/// on its own thread.
/// </summary>
public sealed class Call : IProgress<LockProgress>, IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly ConcurrentQueue<LockProgress> news = new();
    private readonly object gate = new();
    private volatile bool finished;

    internal Call(Func<Call, object?> work) => CallThreads.Start(() => Run(work));

    /// <summary>What the work returned, once it has finished.</summary>
    public object? Result { get; private set; }

    /// <summary>What the work threw, once it has finished.</summary>
    public Failure? Failure { get; private set; }

    internal CancellationToken Token => cancellation.Token;

    /// <summary>Waits for the end, for news or for the time to pass, and says whether the work has finished.</summary>
    public bool Wait(int milliseconds)
    {
        lock (gate)
        {
            if (!finished && news.IsEmpty)
            {
                Monitor.Wait(gate, milliseconds);
            }

            return finished;
        }
    }

    /// <summary>The oldest progress that has not been taken, if any.</summary>
    public LockProgress? TakeProgress() => news.TryDequeue(out LockProgress? next) ? next : null;

    /// <summary>Asks the work to stop, and returns at once.</summary>
    public void Cancel()
    {
        lock (gate)
        {
            if (!finished)
            {
                cancellation.Cancel();
            }
        }
    }

    /// <summary>Frees what the call holds. It does so by itself when the work ends.</summary>
    public void Dispose() => cancellation.Dispose();

    void IProgress<LockProgress>.Report(LockProgress value)
    {
        news.Enqueue(value);
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }

    private void Run(Func<Call, object?> work)
    {
        try
        {
            Result = work(this);
        }
        catch (Exception error)
        {
            Failure = new Failure(error);
        }

        lock (gate)
        {
            finished = true;
            Dispose();
            Monitor.PulseAll(gate);
        }
    }
}
