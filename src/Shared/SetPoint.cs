namespace LockPlugin.Devices;

internal static class SetPoint
{
    /// <summary>Refuses NaN and infinity, which an instrument might take for anything.</summary>
    public static void Require(double volts)
    {
        if (!(Math.Abs(volts) < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(volts), "The set point must be a finite number.");
        }
    }
}
