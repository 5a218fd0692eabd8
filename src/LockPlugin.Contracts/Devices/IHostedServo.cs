namespace LockPlugin.Devices;

/// <summary>A servo whose loop runs in this process, and so would go on writing while a step is suspended.</summary>
public interface IHostedServo : IServo
{
    /// <summary>
    /// Opens the loop with the output left where it is. May be called from any thread, and never throws.
    /// </summary>
    void StopLoop();
}
