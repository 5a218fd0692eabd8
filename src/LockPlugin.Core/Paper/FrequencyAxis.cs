namespace LockPlugin.Paper;

/// <summary>What is known of a scan's frequency axis.</summary>
/// <param name="MhzPerSample">The scale, as a magnitude.</param>
/// <param name="Direction">+1 if frequency rises with the sample index, -1 if it falls, 0 if that is unknown.</param>
/// <param name="Tolerance">The factor by which the true scale may differ.</param>
internal readonly record struct FrequencyAxis(double MhzPerSample, int Direction, double Tolerance)
{
    /// <summary>An axis already in MHz, as the paper has. The scale is signed.</summary>
    public static FrequencyAxis Calibrated(double mhzPerSample) =>
        new(Math.Abs(mhzPerSample), Math.Sign(mhzPerSample), 1);

    /// <summary>A rig's nominal axis, which is good to 20%.</summary>
    public static FrequencyAxis Rough(double mhzPerSample, int direction = 0) => new(mhzPerSample, direction, 1.25);
}
