using System.Text.Json;

namespace LockPlugin.Storage;

/// <summary>One line of JSON for each call, in two files that each take half of the allowed size.</summary>
internal sealed class Journal : IDisposable
{
    private const int Version = 1;
    private const byte LineFeed = (byte)'\n';

    private readonly string path;
    private readonly string olderPath;
    private readonly long maxFileBytes;
    private readonly MemoryStream line = new();
    private readonly Utf8JsonWriter json;

    // Kept open, so that a call costs one write. Its length is counted here for the same reason.
    private FileStream? file;
    private long fileBytes;

    public Journal(string folder, long maxBytes)
    {
        path = Path.Combine(folder, "journal.jsonl");
        olderPath = Path.Combine(folder, "journal.1.jsonl");
        maxFileBytes = maxBytes / 2;
        json = new Utf8JsonWriter(line, LockResultJson.WriterOptions);
    }

    /// <summary>Adds a call's line.</summary>
    /// <param name="time">When the call ended.</param>
    /// <param name="call">Which call it was.</param>
    /// <param name="result">Its result.</param>
    /// <param name="fault">The message of the device fault that ended it, if one did.</param>
    /// <param name="scansFolder">Where its scans are kept, if they are.</param>
    public void Append(DateTimeOffset time, string call, LockResult result, string? fault, string? scansFolder)
    {
        line.SetLength(0);
        json.Reset();
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteString("time", time.UtcDateTime);
        json.WriteString("call", call);
        LockResultJson.WriteProperties(json, result);
        WriteIfPresent("fault", fault);
        WriteIfPresent("scansFolder", scansFolder);
        json.WriteEndObject();
        json.Flush();
        line.WriteByte(LineFeed);
        try
        {
            line.WriteTo(FileWithRoom());
            fileBytes += line.Length;
        }
        catch
        {
            // The next call opens the file again, and ends any half-written line.
            Close();
            throw;
        }
    }

    public void Dispose()
    {
        Close();
        json.Dispose();
        line.Dispose();
    }

    private void WriteIfPresent(string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    private FileStream FileWithRoom()
    {
        file ??= Open();
        if (fileBytes > 0 && fileBytes + line.Length > maxFileBytes)
        {
            Close();
            if (File.Exists(path))
            {
                FileMove.Over(path, olderPath);
            }

            file = Open();
        }

        return file;
    }

    private FileStream Open()
    {
        // Unbuffered, so that a crash loses nothing, and shared, so that people can read along.
        file = new FileStream(
            path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);
        file.Position = Math.Max(0, file.Length - 1);
        if (file.ReadByte() is not (-1 or LineFeed))
        {
            file.WriteByte(LineFeed);
        }

        fileBytes = file.Position;
        return file;
    }

    private void Close()
    {
        FileStream? closing = file;
        file = null;
        closing?.Dispose();
    }
}
