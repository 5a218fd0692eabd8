using static System.FormattableString;

namespace LockPlugin.DigiLock;

/// <summary>A span of the scope's screen, from its 1-2-5 series.</summary>
internal readonly record struct Timescale(int Microseconds)
{
    /// <summary>Half a period of the slowest scan, 0.1 Hz.</summary>
    public const double LongestSeconds = 5;

    private static readonly Timescale[] Series =
        [.. new[] { 100, 1000, 10_000, 100_000, 1_000_000 }.SelectMany(decade => new Timescale[]
        {
            new(decade), new(2 * decade), new(5 * decade),
        })];

    public double Seconds => Microseconds / 1e6;

    public string Label => Microseconds switch
    {
        < 1000 => Invariant($"{Microseconds} us"),
        < 1_000_000 => Invariant($"{Microseconds / 1000} ms"),
        _ => Invariant($"{Microseconds / 1_000_000} s"),
    };

    /// <summary>The shortest that is long enough, or else the longest.</summary>
    public static Timescale AtLeast(double seconds) =>
        Series.First(timescale => timescale.Seconds >= Math.Min(seconds, LongestSeconds));
}
