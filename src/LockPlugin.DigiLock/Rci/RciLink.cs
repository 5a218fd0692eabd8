using System.Net.Sockets;
using LockPlugin.Devices;

namespace LockPlugin.DigiLock.Rci;

/// <summary>
/// Delivers commands, reconnecting as needed. Every command is a query or sets an absolute value, so it is safe to
/// send again when nobody can tell whether it arrived.
/// </summary>
internal sealed class RciLink(DigiLockSettings settings, DriverContext context) : IDisposable
{
    // The first retry is at once, for a dropped connection; the others give the port time to come free.
    private static readonly double[] PausesSeconds = [0, 0, 0.1, 0.3, 1, 2];

    private RciConnection? _connection;

    public string Name => $"The DigiLock at {settings.Host}:{settings.Port}";

    public string Banner { get; private set; } = "";

    public RciReply Send(string command, CancellationToken cancellationToken)
    {
        Exception? failure = null;
        foreach (double pauseSeconds in PausesSeconds)
        {
            context.Clock.Sleep(pauseSeconds, cancellationToken);
            try
            {
                string text = Connect(cancellationToken).Exchange(command, cancellationToken);
                context.Trace($"{command} -> {RciReply.Excerpt(text)}");
                return RciReply.Parse(command, text);
            }
            catch (Exception error) when (error is SocketException or IOException or FormatException)
            {
                context.Trace($"{command} failed: {error.Message}");
                failure = error;
                Dispose();
            }
            catch (OperationCanceledException)
            {
                Dispose();
                throw;
            }
        }

        string reason = failure is SocketException { SocketErrorCode: var code } ? $"{code}" : failure!.Message;
        throw new DeviceException(
            $"{Name} does not answer \"{command}\" ({reason}). Check that the DigiLock software is running with the "
            + "module connected, that host and port are right, and that no other program is connected: a port takes "
            + "one client at a time.",
            failure);
    }

    public void Dispose()
    {
        _connection?.Dispose();
        _connection = null;
    }

    private RciConnection Connect(CancellationToken cancellationToken)
    {
        if (_connection is not { IsQuiet: true })
        {
            Dispose();
            _connection = new RciConnection(settings.TimeoutSeconds);
            Banner = RciReply.Excerpt(_connection.Open(settings.Host, settings.Port, cancellationToken));
            context.Trace($"connected to {settings.Host}:{settings.Port}: {Banner}");
        }

        return _connection;
    }
}
