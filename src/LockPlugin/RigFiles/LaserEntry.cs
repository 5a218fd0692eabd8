using System.Reflection;
using LockPlugin.Atoms;
using LockPlugin.Locking;

namespace LockPlugin.RigFiles;

/// <summary>One laser of a rig file.</summary>
/// <param name="Settings">Its validated settings.</param>
/// <param name="Device">The table of the device that scans.</param>
/// <param name="Servo">The table of the servo, if that is another device.</param>
/// <param name="Wavemeter">The wavemeter's table, if there is one.</param>
internal sealed record LaserEntry(LaserSettings Settings, RigTable Device, RigTable? Servo, RigTable? Wavemeter)
{
    public const string SimulatorDriver = "simulator";

    private const int MaxNameLength = 64;

    private static readonly (string Key, PropertyInfo Property)[] Keys =
    [
        .. from property in typeof(LaserSettings).GetProperties()
           where property.CanWrite && property.Name != nameof(LaserSettings.Name)
           select (KeyOf(property.Name), property),
    ];

    // A guess at any of these could drive a real laser past its limits, or to another line.
    private static readonly (string Key, string Meaning)[] RequiredForHardware =
    [
        ("target", "the line to lock to, such as \"87Rb D2 F=2 F'=3\""),
        ("min_volts", "a number, the lowest voltage that the actuator may be given"),
        ("max_volts", "a number, the highest voltage that the actuator may be given"),
        ("scan_span_volts", "a number, the width of a search scan (about 550 MHz suits Rb and Cs)"),
        ("mhz_per_volt", "a number, the tuning rate to within 20%"),
    ];

    /// <summary>The keys that stand for <see cref="LaserSettings"/> properties.</summary>
    public static IEnumerable<string> SettingKeys => Keys.Select(setting => setting.Key);

    public static LaserEntry Read(RigTable table, LineTable lines)
    {
        if (table.Name.Trim().Length == 0 || table.Name.Length > MaxNameLength || table.Name.Any(char.IsControl))
        {
            throw table.Error(null, $"a laser's name has 1 to {MaxNameLength} printable characters.");
        }

        table.RefuseUnknownKeys([.. SettingKeys, "device", "servo", "wavemeter"]);
        RigTable device = table.Table("device") ?? throw table.Missing(
            "device", $"a table headed [{table.HeaderOf("device")}] that holds driver = \"...\"");
        RigTable? servo = table.Table("servo");
        if (new[] { device, servo }.OfType<RigTable>().Select(DriverOf).FirstOrDefault(IsHardware) is { } driver)
        {
            RequireHardwareKeys(table, driver);
        }

        var settings = new LaserSettings { Name = table.Name };
        var values = new TableSettings(table);
        foreach ((string key, PropertyInfo property) in Keys.Where(setting => values.Has(setting.Key)))
        {
            property.SetValue(settings, property.GetValue(settings) switch
            {
                string => values.GetText(key),
                bool fallback => values.GetFlag(key, fallback),
                Enum fallback => values.GetChoice(key, fallback),
                int => values.GetInteger(key, int.MinValue, int.MaxValue),
                _ => (object)values.GetNumber(key),
            });
        }

        LaserSettings validated = table.Locating(() => SettingsCheck.Validated(settings, lines));
        return new(validated, device, servo, table.Table("wavemeter"));
    }

    /// <summary>The driver that a device's table names, in lower case; empty if it names none.</summary>
    public static string DriverOf(RigTable device) =>
        new TableSettings(device).GetText("driver", "").Trim().ToLowerInvariant();

    // A table that names no driver is refused later, with the list of drivers.
    private static bool IsHardware(string driver) => driver is not (SimulatorDriver or "");

    private static void RequireHardwareKeys(RigTable table, string driver)
    {
        string why = $"Driver \"{SimulatorDriver}\" has a default, but \"{Wording.Shorten(driver)}\" has none";
        foreach ((string key, string meaning) in RequiredForHardware)
        {
            _ = table.Find(key) ?? throw table.Missing(key, $"{meaning}. {why}");
        }
    }

    private static string KeyOf(string property) => string.Concat(property.Replace("MHz", "Mhz")
        .Select((c, i) => (char.IsUpper(c) && i > 0 ? "_" : "") + char.ToLowerInvariant(c)));
}
