namespace LockPlugin.Identification.Patterns;

/// <summary>
/// What to expect of one line's height. Its log follows a logistic law: within a factor of 1.8, of 1.35 for a steady
/// line, or of 6 for an odd one.
/// </summary>
/// <param name="Height">The usual height, where the manifold's tallest line has 1.</param>
/// <param name="Odd">The chance that it is far from that.</param>
/// <param name="Flips">The chance that its sign is opposite to the rest.</param>
/// <param name="IsSteady">Whether it varies little from rig to rig.</param>
internal readonly record struct UsualHeight(double Height, double Odd, double Flips, bool IsSteady = false)
{
    /// <summary>The density of the log of the height, at this multiple of the usual one.</summary>
    public double Density(double ratio)
    {
        double power = Power(ratio);
        return ((1 - Odd) * (IsSteady ? 6 : 3) * power / ((1 + power) * (1 + power)))
            + (Odd * ratio / ((1 + ratio) * (1 + ratio)));
    }

    /// <summary>The chance that the height is under this multiple of the usual one.</summary>
    public double Below(double ratio) => 1 - ((1 - Odd) / (1 + Power(ratio))) - (Odd / (1 + ratio));

    private double Power(double ratio)
    {
        double cube = ratio * ratio * ratio;
        return IsSteady ? cube * cube : cube;
    }
}
