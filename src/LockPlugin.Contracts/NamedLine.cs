namespace LockPlugin;

/// <summary>A line seen in a scan.</summary>
/// <param name="Name">Its full name, such as <c>87Rb D2 F=2 CO2,3</c>.</param>
/// <param name="Volts">The actuator voltage at its centre.</param>
public sealed record NamedLine(string Name, double Volts);
