namespace LockPlugin.Devices;

/// <summary>A device that can record the error signal against time, for noise spectra.</summary>
public interface IErrorRecorder
{
    /// <summary>Records without changing any output, as near to the wanted rate and length as the device can.</summary>
    ErrorRecording RecordError(double sampleRateHz, int samples, CancellationToken cancellationToken);
}
