using System.Globalization;
using static System.FormattableString;

namespace LockPlugin.Storage;

/// <summary>Keeps the scans of the latest failed attempts, a folder each, as CSV files.</summary>
internal sealed class FailedScans(string laserFolder, int maxAttempts, LaserSettings laser)
{
    private const string Subfolder = "failed";
    private const string Prefix = "attempt-";

    /// <summary>Stores the scans of a call that failed.</summary>
    /// <returns>Their folder, from the laser's; null if there was nothing to keep.</returns>
    public string? Keep(LockResult result, bool faulted)
    {
        // A call that a person stopped is no failure, and must not push a real one out.
        if (maxAttempts == 0 || result.Traces.Count == 0
            || (!faulted && (result.Locked || result.Outcome is LockOutcome.Cancelled or LockOutcome.Suspended)))
        {
            return null;
        }

        // Numbered, not dated, so that a clock that is set back cannot make the newest look oldest.
        DirectoryInfo root = Directory.CreateDirectory(Path.Combine(laserFolder, Subfolder));
        DirectoryInfo[] kept = [.. root.GetDirectories().Where(old => NumberOf(old) > 0).OrderByDescending(NumberOf)];
        string name = Invariant($"{Prefix}{(kept.Length > 0 ? NumberOf(kept[0]) : 0) + 1:D4}");
        DirectoryInfo attempt = root.CreateSubdirectory(name);
        for (int i = 0; i < result.Traces.Count; i++)
        {
            Write(Path.Combine(attempt.FullName, Invariant($"scan-{i + 1:D2}.csv")), result.Traces[i]);
        }

        File.WriteAllText(Path.Combine(attempt.FullName, "result.json"), LockResultJson.Serialize(result) + "\n");
        foreach (DirectoryInfo old in kept.Skip(maxAttempts - 1))
        {
            old.Delete(recursive: true);
        }

        return $"{Subfolder}/{name}";
    }

    // Zero for any other folder, such as one that a user has renamed in order to keep it.
    private static long NumberOf(DirectoryInfo folder) =>
        folder.Name.StartsWith(Prefix, StringComparison.Ordinal)
        && long.TryParse(
            folder.Name.Substring(Prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? number
            : 0;

    private void Write(string path, ScanRecord scan)
    {
        using var csv = new StreamWriter(path) { NewLine = "\n" };

        // With these, `lockplugin identify` needs no options.
        csv.WriteLine($"# target = {laser.Target}");
        csv.WriteLine($"# signal = {WireNames.Of(laser.Signal)}");
        csv.WriteLine(Invariant($"# mhz_per_volt = {Math.Abs(laser.MhzPerVolt)}"));
        csv.WriteLine(scan.MonitorVolts is null ? "volts,error" : "volts,error,monitor");
        for (int i = 0; i < scan.ErrorVolts.Length; i++)
        {
            csv.Write(Invariant($"{scan.VoltsAt(i):G9},{scan.ErrorVolts[i]:G9}"));
            csv.WriteLine(scan.MonitorVolts is null ? "" : Invariant($",{scan.MonitorVolts[i]:G9}"));
        }
    }
}
