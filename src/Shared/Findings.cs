namespace LockPlugin.Devices;

internal static class Findings
{
    /// <summary>Runs one diagnostic check. A device fault is a failed check, so that the others still run.</summary>
    public static Finding Check(string subject, Func<(bool Passed, string Detail)> check)
    {
        try
        {
            (bool passed, string detail) = check();
            return new(subject, passed, detail);
        }
        catch (DeviceException error)
        {
            return new(subject, false, error.Message);
        }
    }
}
