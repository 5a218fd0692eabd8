namespace LockPlugin.Python;

/// <summary>
/// Runs every job at once, on an idle thread or a new one. A new thread for each would double the fast path's cost,
/// and in the thread pool a Suspend could wait behind searches.
/// </summary>
internal static class CallThreads
{
    private static readonly Queue<Action> Jobs = new();
    private static int idle;

    public static void Start(Action job)
    {
        lock (Jobs)
        {
            Jobs.Enqueue(job);
            if (Jobs.Count <= idle)
            {
                Monitor.Pulse(Jobs);
                return;
            }
        }

        new Thread(Serve) { IsBackground = true, Name = "lockplugin call" }.Start();
    }

    private static void Serve()
    {
        while (true)
        {
            Next()();
        }
    }

    private static Action Next()
    {
        lock (Jobs)
        {
            idle++;
            while (Jobs.Count == 0)
            {
                Monitor.Wait(Jobs);
            }

            idle--;
            return Jobs.Dequeue();
        }
    }
}
