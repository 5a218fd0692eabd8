using System.Collections.Concurrent;

namespace LockPlugin.Locking;

/// <summary>
/// The one thread on which a step talks to its devices. A caller can then give up on a hung device, and the next
/// call queues behind the hung command and never overlaps it.
/// </summary>
internal sealed class Worker : IDisposable
{
    private readonly BlockingCollection<Task> _jobs = [];
    private readonly Thread _thread;

    public Worker(string name)
    {
        _thread = new Thread(Serve) { IsBackground = true, Name = $"LockPlugin {name}" };
        _thread.Start();
    }

    public bool IsCurrentThread => Thread.CurrentThread == _thread;

    public Task<T> Post<T>(Func<T> work)
    {
        var job = new Task<T>(work, TaskCreationOptions.HideScheduler | TaskCreationOptions.DenyChildAttach);
        _jobs.Add(job);
        return job;
    }

    public void Dispose() => _jobs.CompleteAdding();

    private void Serve()
    {
        foreach (Task job in _jobs.GetConsumingEnumerable())
        {
            job.RunSynchronously(TaskScheduler.Default);
        }

        _jobs.Dispose();
    }
}
