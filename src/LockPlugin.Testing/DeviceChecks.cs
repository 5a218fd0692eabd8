using LockPlugin.Devices;

namespace LockPlugin.Testing;

/// <summary>Checks of the roles that never move anything.</summary>
internal static class DeviceChecks
{
    // 30 µm to 100 nm: wide enough for any laser, and narrow enough to catch THz, GHz, Hz or nm.
    private const double LowestOpticalMHz = 1e7;
    private const double HighestOpticalMHz = 3e9;

    public static void OpenAndDispose(Trial trial)
    {
        string resource = trial.Device.Resource;
        Trial.Expect(!string.IsNullOrWhiteSpace(resource), $"Resource is empty.");
        trial.Device.Dispose();
        trial.Reopen();
        Trial.Expect(trial.Device.Resource == resource, $"Resource differs between two devices on one instrument.");
        trial.ExpectUntouched();
    }

    public static void Diagnose(Trial trial)
    {
        IReadOnlyList<Finding> findings = ((IDiagnosable)trial.Device).Diagnose(CancellationToken.None);
        Trial.Expect(findings.Count > 0, $"There are no findings.");
        foreach (Finding finding in findings)
        {
            Trial.Expect(finding.Passed, $"{finding.Subject} failed: {finding.Detail}");
        }

        trial.ExpectUntouched();
    }

    public static void Record(Trial trial)
    {
        ErrorRecording recording = ((IErrorRecorder)trial.Device).RecordError(5000, 1000, CancellationToken.None);
        Trial.ExpectSamples(recording.ErrorVolts);
        Trial.Expect(recording.SampleRateHz > 0, $"The sample rate is {recording.SampleRateHz} Hz.");
        trial.ExpectUntouched();
    }

    public static void Frequency(Trial trial)
    {
        double? frequencyMHz = ((IWavemeter)trial.Device).ReadFrequencyMHz(CancellationToken.None);
        Trial.Expect(frequencyMHz is > LowestOpticalMHz and < HighestOpticalMHz, $"It read \"{frequencyMHz}\" MHz.");
        trial.ExpectUntouched();
    }
}
