namespace LockPlugin.Drivers.Tests;

/// <summary>The native test library's wavemeter, fed by managed code. There is one per process.</summary>
internal static class TestWavemeter
{
    public const double ExposureSeconds = 0.02;

    // Keeps the delegate alive while the library holds a pointer to it.
    private static Result _result;

    public delegate double Result(int channel);

    private delegate void Resetter(Result result, int programs, int state);

    public static void Reset(Result result, bool running = true, bool measuring = true)
    {
        _result = result;
        TestLibrary.WlmData.Function<Resetter>("Fake_Reset")(_result, running ? 1 : 0, measuring ? 2 : 0);
    }

    /// <summary>
    /// Like a real one, it shows each measurement an exposure after it began, until the next is ready.
    /// </summary>
    public static void Watch(IClock clock, Func<double> frequencyMHz)
    {
        var noise = new Random(1);
        double MeasureTHz() => (frequencyMHz() + noise.NextDouble() - 0.5) / 1e6;
        (double shownTHz, double pendingTHz, double readySeconds) = (MeasureTHz(), MeasureTHz(), 0);
        Reset(_ =>
        {
            if (clock.NowSeconds >= readySeconds)
            {
                (shownTHz, pendingTHz, readySeconds) = (pendingTHz, MeasureTHz(), clock.NowSeconds + ExposureSeconds);
            }

            return shownTHz;
        });
    }
}
