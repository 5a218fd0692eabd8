using System.Diagnostics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LockPlugin.Storage;

/// <summary>
/// Keeps other processes off a laser by holding a file open. The operating system lets go of it when the owner ends,
/// however that happens.
/// </summary>
internal sealed class LaserClaim : IDisposable
{
    private readonly FileStream _held;

    private LaserClaim(FileStream held) => _held = held;

    /// <exception cref="DeviceException">Someone else has the laser; the message says who.</exception>
    public static LaserClaim Take(string folder, string laser, IClock clock, Action<string> warn)
    {
        // A held file cannot be read, so the owner's name goes in another.
        string ownerPath = Path.Combine(folder, "owner.txt");
        LaserClaim claim;
        try
        {
            claim = new LaserClaim(Hold(Path.Combine(folder, "owner.lock")));
        }
        catch (IOException error) when (IsBusy(error))
        {
            throw new DeviceException(
                $"Laser \"{laser}\" is in use by {ReadOwner(ownerPath)}. Close the rig there first.", error);
        }

        try
        {
            using Process process = Process.GetCurrentProcess();
            File.WriteAllText(
                ownerPath,
                Invariant($"{AppDomain.CurrentDomain.FriendlyName} (process {process.Id} of {Environment.UserName} on ")
                + Invariant($"{Environment.MachineName}, since {clock.UtcNow:yyyy-MM-dd HH:mm:ss} UTC)\n"));
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            warn($"Cannot note who has laser \"{laser}\": {error.Message}");
        }

        return claim;
    }

    public void Dispose() => _held.Dispose();

    private static FileStream Hold(string path)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (UnauthorizedAccessException) when (File.Exists(path))
        {
            // Another account made the file. Reading is enough to hold it.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None);
        }

        try
        {
            // Mono honours FileShare only within its own process, but sees a locked range.
            if (RuntimeInformation.IsOSPlatform(OSPlatform.Linux))
            {
                file.Lock(0, 1);
            }
        }
        catch (IOException error) when (IsBusy(error))
        {
            file.Dispose();
            throw;
        }
        catch (IOException)
        {
            // Some network file systems have no range locks, and FileShare still holds.
        }

        return file;
    }

    // Windows's sharing and lock violations, and EWOULDBLOCK on Linux and on macOS.
    private static bool IsBusy(IOException error) =>
        error.HResult is unchecked((int)0x80070020) or unchecked((int)0x80070021) or 11 or 35;

    private static string ReadOwner(string path)
    {
        const string Unknown = "another process";
        try
        {
            return File.ReadLines(path).FirstOrDefault() ?? Unknown;
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            return Unknown;
        }
    }
}
