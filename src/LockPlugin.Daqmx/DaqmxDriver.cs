using System.Collections.Concurrent;
using System.Composition;
using LockPlugin.Devices;

namespace LockPlugin.Daqmx;

/// <summary>National Instruments cards, through NI-DAQmx's C library: <c>driver = "daqmx"</c>.</summary>
[Export(typeof(IDriver))]
public sealed class DaqmxDriver : IDriver
{
    private readonly ConcurrentDictionary<string, object> _gates = new(StringComparer.OrdinalIgnoreCase);

    /// <inheritdoc/>
    public string Name => "daqmx";

    /// <summary>Runs software loops. Tests replace it, to run them in virtual time.</summary>
    internal Repeater Repeat { get; init; } = RepeatOnThread;

    /// <inheritdoc/>
    public IDevice Open(DriverContext context)
    {
        if (context.ServoOnly)
        {
            throw new SettingsException(
                "driver", "daqmx cannot be a separate servo. Put it in the laser's device table, where it scans too.");
        }

        return context.Settings.GetChoice("servo", ServoKind.None) switch
        {
            ServoKind.LockBox => new LockBoxDevice(context, GateOf),
            ServoKind.Software => new SoftwareLockDevice(context, GateOf, Repeat),
            _ => new DaqmxScanner(context, GateOf),
        };
    }

    private static void RepeatOnThread(Func<bool> tick, double periodSeconds, IClock clock)
    {
        new Thread(Run) { IsBackground = true, Name = "LockPlugin software loop" }.Start();

        void Run()
        {
            do
            {
                clock.Sleep(periodSeconds, CancellationToken.None);
            }
            while (tick());
        }
    }

    private object GateOf(string card) => _gates.GetOrAdd(card, _ => new object());
}
