using Microsoft.Extensions.Logging;

namespace LockPlugin.Telemetry;

/// <summary>Every log message. Users filter by these event ids, so they never change.</summary>
internal static partial class Log
{
    [LoggerMessage(
        EventId = 1, Message = "{Laser}: {Call} ended {Outcome} after {Scans} scans in {Seconds:F3} s. {Detail}")]
    public static partial void Finished(
        this ILogger logger,
        LogLevel level,
        string laser,
        string call,
        string outcome,
        int scans,
        double seconds,
        string detail);

    [LoggerMessage(2, LogLevel.Error, "{Laser}: {Call} ended in a device fault.")]
    public static partial void Faulted(this ILogger logger, Exception fault, string laser, string call);

    [LoggerMessage(3, LogLevel.Warning, "{Laser}: {Warning}")]
    public static partial void LaserWarning(this ILogger logger, string laser, string warning);

    [LoggerMessage(4, LogLevel.Warning, "{Warning}")]
    public static partial void RigWarning(this ILogger logger, string warning);

    [LoggerMessage(5, LogLevel.Debug, "{Laser}: {Detail}")]
    public static partial void Progressed(this ILogger logger, string laser, string detail);

    [LoggerMessage(6, LogLevel.Trace, "{Laser}: {Exchange}")]
    public static partial void Exchanged(this ILogger logger, string laser, string exchange);
}
