namespace LockPlugin.Testing;

/// <summary>The strongest dispersive line of a scan: the stretch between its lowest and highest samples.</summary>
internal sealed record Line(
    double CenterVolts, double WidthVolts, double MiddleErrorVolts, double HeightVolts, int Slope)
{
    public static Line In(double[] errorVolts, double centerVolts, double spanVolts)
    {
        int low = Array.IndexOf(errorVolts, errorVolts.Min());
        int high = Array.IndexOf(errorVolts, errorVolts.Max());
        double voltsPerSample = spanVolts / (errorVolts.Length - 1);
        return new(
            centerVolts - (spanVolts / 2) + ((low + high) / 2.0 * voltsPerSample),
            Math.Abs(high - low) * voltsPerSample,
            (errorVolts[high] + errorVolts[low]) / 2,
            errorVolts[high] - errorVolts[low],
            Math.Sign(high - low));
    }
}
