using System.Text.Json;

namespace LockPlugin.Storage;

/// <summary>One line of JSON for each call, in two files that each take half of the allowed size.</summary>
internal sealed class Journal : IDisposable
{
    private const int Version = 1;
    private const byte LineFeed = (byte)'\n';

    private readonly string _path;
    private readonly string _olderPath;
    private readonly long _maxFileBytes;
    private readonly MemoryStream _line = new();
    private readonly Utf8JsonWriter _json;

    // Kept open, so that a call costs one write. Its length is counted here for the same reason.
    private FileStream? _file;
    private long _fileBytes;

    public Journal(string folder, long maxBytes)
    {
        _path = Path.Combine(folder, "journal.jsonl");
        _olderPath = Path.Combine(folder, "journal.1.jsonl");
        _maxFileBytes = maxBytes / 2;
        _json = new Utf8JsonWriter(_line, LockResultJson.WriterOptions);
    }

    /// <summary>Adds a call's line.</summary>
    /// <param name="time">When the call ended.</param>
    /// <param name="call">Which call it was.</param>
    /// <param name="result">Its result.</param>
    /// <param name="fault">The message of the device fault that ended it, if one did.</param>
    /// <param name="scansFolder">Where its scans are kept, if they are.</param>
    public void Append(DateTimeOffset time, string call, LockResult result, string? fault, string? scansFolder)
    {
        _line.SetLength(0);
        _json.Reset();
        _json.WriteStartObject();
        _json.WriteNumber("version", Version);
        _json.WriteString("time", time.UtcDateTime);
        _json.WriteString("call", call);
        LockResultJson.WriteProperties(_json, result);
        WriteIfPresent("fault", fault);
        WriteIfPresent("scansFolder", scansFolder);
        _json.WriteEndObject();
        _json.Flush();
        _line.WriteByte(LineFeed);
        try
        {
            _line.WriteTo(FileWithRoom());
            _fileBytes += _line.Length;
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
        _json.Dispose();
        _line.Dispose();
    }

    private void WriteIfPresent(string name, string? text)
    {
        if (text is not null)
        {
            _json.WriteString(name, text);
        }
    }

    private FileStream FileWithRoom()
    {
        _file ??= Open();
        if (_fileBytes > 0 && _fileBytes + _line.Length > _maxFileBytes)
        {
            Close();
            if (File.Exists(_path))
            {
                FileMove.Over(_path, _olderPath);
            }

            _file = Open();
        }

        return _file;
    }

    private FileStream Open()
    {
        // Unbuffered, so that a crash loses nothing, and shared, so that people can read along.
        _file = new FileStream(
            _path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);
        _file.Position = Math.Max(0, _file.Length - 1);
        if (_file.ReadByte() is not (-1 or LineFeed))
        {
            _file.WriteByte(LineFeed);
        }

        _fileBytes = _file.Position;
        return _file;
    }

    private void Close()
    {
        FileStream? closing = _file;
        _file = null;
        closing?.Dispose();
    }
}
