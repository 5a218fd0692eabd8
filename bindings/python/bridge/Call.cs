using System.Collections.Concurrent;

namespace LockPlugin.Python;

/// <summary>
/// Work on a background thread. Python waits for it in short slices, so that it sees Ctrl-C and hands out progress
/// on its own thread.
/// </summary>
public sealed class Call : IProgress<LockProgress>, IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly ConcurrentQueue<LockProgress> _news = new();
    private readonly object _gate = new();
    private volatile bool _finished;

    internal Call(Func<Call, object?> work) => CallThreads.Start(() => Run(work));

    /// <summary>What the work returned, once it has finished.</summary>
    public object? Result { get; private set; }

    /// <summary>What the work threw, once it has finished.</summary>
    public Failure? Failure { get; private set; }

    internal CancellationToken Token => _cancellation.Token;

    /// <summary>Waits for the end, for news or for the time to pass, and says whether the work has finished.</summary>
    public bool Wait(int milliseconds)
    {
        lock (_gate)
        {
            if (!_finished && _news.IsEmpty)
            {
                Monitor.Wait(_gate, milliseconds);
            }

            return _finished;
        }
    }

    /// <summary>The oldest progress that has not been taken, if any.</summary>
    public LockProgress? TakeProgress() => _news.TryDequeue(out LockProgress? next) ? next : null;

    /// <summary>Asks the work to stop, and returns at once.</summary>
    public void Cancel()
    {
        lock (_gate)
        {
            if (!_finished)
            {
                _cancellation.Cancel();
            }
        }
    }

    /// <summary>Frees what the call holds. It does so by itself when the work ends.</summary>
    public void Dispose() => _cancellation.Dispose();

    void IProgress<LockProgress>.Report(LockProgress value)
    {
        _news.Enqueue(value);
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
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

        lock (_gate)
        {
            _finished = true;
            Dispose();
            Monitor.PulseAll(_gate);
        }
    }
}
