using LockPlugin.Devices;
using LockPlugin.Locking;
using LockPlugin.RigFiles;

namespace LockPlugin.Composition;

/// <summary>Opens one laser's devices and gives each its role.</summary>
/// <param name="laser">The laser's part of the rig file.</param>
/// <param name="drivers">The drivers that it can name.</param>
/// <param name="clock">For the drivers' waits.</param>
/// <param name="trace">Takes the drivers' exchanges with their instruments.</param>
/// <param name="own">Takes each device as it is opened, so that none is left open if a later one fails.</param>
internal sealed class LaserWiring(
    LaserEntry laser, DriverCatalog drivers, IClock clock, Action<string> trace, Action<IDisposable> own)
{
    // One copy for all of the laser's devices, by which a simulated wavemeter finds its simulated laser.
    private readonly LaserSettings _settings = laser.Settings.Copy();

    public LaserDevices Connect()
    {
        // A second simulator would be a second laser, whose readings say nothing about the first.
        if (laser.Servo is not null && LaserEntry.DriverOf(laser.Servo) == LaserEntry.SimulatorDriver)
        {
            throw laser.Servo.Error("driver", "the simulator is a whole laser, so it belongs in the device table.");
        }

        IDevice device = Open(laser.Device);
        return new LaserDevices(
            As<IScanner>(device, laser.Device, "cannot scan"),
            laser.Servo is null
                ? As<IServo>(device, laser.Device, "is no servo, so the laser needs a servo table too")
                : As<IServo>(Open(laser.Servo), laser.Servo, "is no servo"),
            laser.Wavemeter is null
                ? device as IWavemeter
                : As<IWavemeter>(Open(laser.Wavemeter), laser.Wavemeter, "is no wavemeter"));
    }

    private static T As<T>(IDevice device, RigTable table, string otherwise)
        where T : class =>
        device as T ?? throw table.Error(
            "driver", $"with these settings, driver \"{LaserEntry.DriverOf(table)}\" {otherwise}.");

    private IDevice Open(RigTable table)
    {
        IDriver driver = drivers.For(table);
        var context = new DriverContext(_settings, new TableSettings(table), clock, trace, table == laser.Servo);
        IDevice device = table.Locating(() =>
        {
            try
            {
                return driver.Open(context) ?? throw new InvalidOperationException("It returned no device.");
            }
            catch (Exception error)
                when (error is InvalidDataException or FileNotFoundException or DirectoryNotFoundException)
            {
                throw new SettingsException(error.Message, error);
            }
            catch (Exception error) when (error is not (SettingsException or DeviceException))
            {
                throw new DeviceException(
                    $"Driver \"{driver.Name}\" cannot open [{table.Header}]: {error.Message}", error);
            }
        });
        own(device);
        table.RefuseUnknownKeys();
        return device;
    }
}
