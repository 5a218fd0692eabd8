using LockPlugin.Devices;

namespace LockPlugin.Tests.Composition;

/// <summary>Stands for real hardware in tests that open a rig but lock nothing.</summary>
internal sealed class StubDriver(string name, Func<DriverContext, IDevice> open) : IDriver
{
    public const string Rig = """
        version = 1

        [lasers.cooling]
        target = "87Rb D2 F=2 F'=3"
        min_volts = -1
        max_volts = 5.5
        scan_span_volts = 1.0
        mhz_per_volt = 500

        [lasers.cooling.device]
        driver = "stub"
        host = "bench"

        """;

    public string Name => name;

    public static RigOptions Options(Func<DriverContext, IDevice>? open = null) =>
        new() { Drivers = { new StubDriver("stub", open ?? (context => new StubDevice(context))) } };

    public IDevice Open(DriverContext context) => open(context);
}

/// <summary>A device whose every command fails.</summary>
internal sealed class StubDevice : IDevice, IScanner, IServo
{
    public StubDevice(DriverContext context)
    {
        Context = context;
        Resource = context.Settings.GetText("host");
        Port = context.Settings.GetInteger("port", 1, 65535, 60001);
        File = context.Settings.Has("file") ? context.Settings.GetPath("file") : null;
        context.Settings.GetFlag("echo", false);
        context.Settings.GetChoice("shape", SignalKind.Mts);
        context.Settings.GetNumber("gain", 0, 2.5, 1);
    }

    public DriverContext Context { get; }

    public string Resource { get; }

    public int Port { get; }

    public string? File { get; }

    public int Disposals { get; private set; }

    public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken) => throw Fault();

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken) =>
        throw Fault();

    public void SetSetpoint(double volts, CancellationToken cancellationToken) => throw Fault();

    public ServoReading Read(CancellationToken cancellationToken) => throw Fault();

    public void Release(CancellationToken cancellationToken) => throw Fault();

    public void Dispose() => Disposals++;

    private DeviceException Fault()
    {
        Context.Trace("no reply");
        return new DeviceException($"{Resource} is unplugged.");
    }
}
