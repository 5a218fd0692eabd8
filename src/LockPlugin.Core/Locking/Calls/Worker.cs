using System.Collections.Concurrent;

namespace LockPlugin.Locking;

/// <summary>
/// The one thread on which a step talks to its devices. A caller can then give up on a hung device, and the next
/// call queues behind the hung command and never overlaps it.
/// </summary>
internal sealed class Worker : IDisposable
{
    private readonly BlockingCollection<Task> jobs = [];
    private readonly Thread thread;

    public Worker(string name)
    {
        thread = new Thread(Serve) { IsBackground = true, Name = $"LockPlugin {name}" };
        thread.Start();
    }

    public bool IsCurrentThread => Thread.CurrentThread == thread;

    public Task<T> Post<T>(Func<T> work)
    {
        var job = new Task<T>(work, TaskCreationOptions.HideScheduler | TaskCreationOptions.DenyChildAttach);
        jobs.Add(job);
        return job;
    }

    public void Dispose() => jobs.CompleteAdding();

    private void Serve()
    {
        foreach (Task job in jobs.GetConsumingEnumerable())
        {
            job.RunSynchronously(TaskScheduler.Default);
        }

        jobs.Dispose();
    }
}
