namespace LockPlugin.Simulation.Emulators;

/// <summary>A switch, number or choice of the DigiLock software, or a reading.</summary>
internal sealed class Control(string name)
{
    public string Name => name;

    /// <summary>A switch or a choice has labels, and its value is an index into them.</summary>
    public string[]? Labels { get; init; }

    public double Min { get; init; }

    public double Max { get; init; }

    public double Value { get; set; }

    /// <summary>Answers for a read-only control: a number, a bool or text.</summary>
    public Func<object>? Reading { get; init; }

    public bool IsOn => Value != 0;

    public string Label => Labels![(int)Value];

    /// <summary>What a query gets.</summary>
    public object Shown => Reading?.Invoke() ?? (Labels is null ? Value : Label);

    /// <summary>Names and labels are matched whatever their case and spaces.</summary>
    public static string Key(string text) => string.Concat(text.Split(' ', '\t')).ToUpperInvariant();
}
