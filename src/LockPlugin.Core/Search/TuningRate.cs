namespace LockPlugin.Search;

/// <summary>How far a rig's stated tuning rate can be trusted.</summary>
internal static class TuningRate
{
    /// <summary>The rig's 20%, and curvature.</summary>
    public const double ErrorFactor = 1.3;

    public static bool IsPlausible(LaserSettings laser, double mhzPerVolt) =>
        mhzPerVolt > laser.MhzPerVolt / ErrorFactor && mhzPerVolt < laser.MhzPerVolt * ErrorFactor;
}
