namespace LockPlugin.Simulation.Physics;

/// <summary>
/// SplitMix64 random numbers. Unlike <see cref="Random"/>, neighbouring seeds give unrelated streams, and a seed
/// gives the same stream on every runtime.
/// </summary>
internal sealed class Chance(long seed)
{
    private ulong _state = Mix(unchecked((ulong)seed));
    private double? _spareNormal;

    public double Uniform(double low, double high) => low + ((high - low) * (Next() >> 11) * (1.0 / (1UL << 53)));

    public int Sign() => (Next() & 1) == 0 ? 1 : -1;

    /// <summary>
    /// The fixed value, or else a uniform one. It draws either way, so that later draws do not change.
    /// </summary>
    public double Unless(double? value, double low, double high)
    {
        double drawn = Uniform(low, high);
        return value ?? drawn;
    }

    /// <summary>The fixed sign, or else a random one. It draws either way.</summary>
    public int Unless(int? sign)
    {
        int drawn = Sign();
        return sign ?? drawn;
    }

    /// <summary>A standard normal number, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        while (true)
        {
            double x = Uniform(-1, 1), y = Uniform(-1, 1), square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                double scale = Math.Sqrt(-2 * Math.Log(square) / square);
                _spareNormal = y * scale;
                return x * scale;
            }
        }
    }

    /// <summary>An independent stream.</summary>
    public Chance Fork() => new(unchecked((long)Next()));

    private static ulong Mix(ulong z)
    {
        z = unchecked((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9);
        z = unchecked((z ^ (z >> 27)) * 0x94D049BB133111EB);
        return z ^ (z >> 31);
    }

    private ulong Next() => Mix(_state = unchecked(_state + 0x9E3779B97F4A7C15));
}
