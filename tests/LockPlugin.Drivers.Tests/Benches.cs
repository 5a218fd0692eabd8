using LockPlugin.Devices;
using LockPlugin.Simulation;
using LockPlugin.Testing;
using NUnit.Framework.Constraints;

namespace LockPlugin.Drivers.Tests;

/// <summary>What the benches of all drivers share.</summary>
internal static class Benches
{
    /// <summary>Where every simulated actuator starts: the middle of the range.</summary>
    public const double StartVolts = 3.2;

    public const double LineVolts = 3.9;

    public static CancellationToken None => CancellationToken.None;

    /// <summary>A laser that does not wander, so that proofs through slow instruments stay short.</summary>
    public static SimulationOptions Apparatus() => new() { TargetVolts = LineVolts, Monitor = true, WanderMHz = 0 };

    public static MemoryDriverSettings Table(params (string Key, object Value)[] settings)
    {
        var table = new MemoryDriverSettings();
        foreach ((string key, object value) in settings)
        {
            table[key] = value;
        }

        return table;
    }

    public static DriverContext Context(LaserSettings laser, IClock clock, params (string, object)[] settings) =>
        new(laser, Table(settings), clock, _ => { });

    /// <summary>An example rig file, pointed at this test's instruments and otherwise as it stands.</summary>
    public static string ExampleRig(string name, int port = 0)
    {
        string toml = File.ReadAllText(Repository.PathOf($"examples/rigs/{name}.toml")).Replace("60001", $"{port}");
        (string, TestLibrary)[] libraries = [("daqmx", TestLibrary.Daqmx), ("highfinesse", TestLibrary.WlmData)];
        foreach ((string driver, TestLibrary library) in libraries)
        {
            string line = $"driver = \"{driver}\"";
            toml = toml.Contains(line) ? toml.Replace(line, $"{line}\nlibrary = '{library.Path}'") : toml;
        }

        return toml;
    }

    public static Constraint Fault(string words) => Throws.TypeOf<DeviceException>().With.Message.Contains(words);

    public static void AssertLocked(LockResult result, SimulationTruth truth, OutputLog outputs)
    {
        Assert.That(result.Locked, result.Message);
        Assert.That(truth.DetuningMHz, Is.InRange(-1, 1));
        Assert.That(outputs.Breach, Is.Null);
    }
}
