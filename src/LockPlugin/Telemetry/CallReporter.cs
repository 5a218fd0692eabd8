using LockPlugin.Locking;
using Microsoft.Extensions.Logging;

namespace LockPlugin.Telemetry;

/// <summary>Takes each finished call to the laser's store, the log and the metrics.</summary>
/// <param name="store">Null if the rig stores nothing.</param>
/// <param name="logger">The host's logger.</param>
/// <param name="rigWarnings">Repeated in the first result, since a host may look nowhere else.</param>
internal sealed class CallReporter(ILockRecorder? store, ILogger logger, IReadOnlyList<string> rigWarnings)
    : ILockRecorder
{
    public LockMemory? Load(Action<string> warn)
    {
        foreach (string warning in rigWarnings)
        {
            warn(warning);
        }

        return store?.Load(warn);
    }

    public void Save(LockMemory memory, Action<string> warn) => store?.Save(memory, warn);

    public void Record(string call, LockResult result, DeviceException? fault, Action<string> warn)
    {
        store?.Record(call, result, fault, warning =>
        {
            warn(warning);
            logger.LaserWarning(result.Laser, warning);
        });

        string outcome = fault is null ? WireNames.Of(result.Outcome) : "fault";
        LockMetrics.Record(call, outcome, result);
        foreach (string warning in result.Warnings.Where(warning => !rigWarnings.Contains(warning)))
        {
            logger.LaserWarning(result.Laser, warning);
        }

        if (fault is not null)
        {
            logger.Faulted(fault, result.Laser, call);
            return;
        }

        LogLevel level = result.Outcome switch
        {
            // This one comes twice a shot, all night.
            LockOutcome.Held => LogLevel.Debug,
            LockOutcome.Suspended or LockOutcome.Cancelled => LogLevel.Information,
            _ => result.Locked ? LogLevel.Information : LogLevel.Warning,
        };
        logger.Finished(level, result.Laser, call, outcome, result.Scans, result.Seconds, result.Message);
    }
}
