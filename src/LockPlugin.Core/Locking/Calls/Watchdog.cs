namespace LockPlugin.Locking;

/// <summary>
/// Waits for a call's work, and gives up on a device that hangs. A hang lasts real time on any clock.
/// </summary>
internal static class Watchdog
{
    private const int PollMilliseconds = 20;

    // Long enough for a scan to end and the loop to open; short enough for a person who has pressed Ctrl-C.
    private const double StopGraceSeconds = 3;

    /// <summary>The work's result, or a stopped result if a device ignores the request to stop.</summary>
    /// <exception cref="DeviceException">One command outlasted the device timeout.</exception>
    public static LockResult Await(Task<LockResult> work, GuardedLaser laser, Call call)
    {
        Handover.Linger(() => work.IsCompleted);
        int watched = -1;
        double commandSeconds = 0;
        double stoppedSeconds = 0;
        while (!HasEnded(work))
        {
            // Counting polls, and not reading a clock, forgives a PC that slept or a debugger that paused us.
            (string? command, int number) = laser.Running;
            commandSeconds = command is not null && number == watched ? commandSeconds + (PollMilliseconds / 1e3) : 0;
            stoppedSeconds += call.MustStop() && command is not null ? PollMilliseconds / 1e3 : 0;
            watched = number;
            if (commandSeconds > laser.Settings.DeviceTimeoutSeconds)
            {
                call.Stop(LockOutcome.Cancelled);
                throw laser.Hung(command!);
            }

            if (stoppedSeconds > StopGraceSeconds)
            {
                return call.Stopped($"The device is still busy with {command}; it is made safe when that returns.");
            }
        }

        return work.GetAwaiter().GetResult();
    }

    private static bool HasEnded(Task work)
    {
        try
        {
            return work.Wait(PollMilliseconds);
        }
        catch (AggregateException)
        {
            // The caller rethrows it, unwrapped.
            return true;
        }
    }
}
