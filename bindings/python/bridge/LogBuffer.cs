using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace LockPlugin.Python;

/// <summary>Keeps log entries until Python collects them, which it does while it waits for a call.</summary>
public sealed class LogBuffer : ILoggerFactory, ILogger
{
    // Python's numbers for Trace, Debug, Information, Warning, Error and Critical.
    private static readonly int[] PythonLevels = [5, 10, 20, 30, 40, 50];

    private readonly ConcurrentQueue<Tuple<int, string>> _entries = new();

    /// <summary>The lowest Python level that anybody listens to.</summary>
    public int Threshold { get; set; }

    /// <summary>The Python level and the text of the oldest entry, if any.</summary>
    public Tuple<int, string>? Take() => _entries.TryDequeue(out Tuple<int, string>? entry) ? entry : null;

    bool ILogger.IsEnabled(LogLevel logLevel) => IsEnabled(logLevel);

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            string text = $"{formatter(state, exception)} {exception?.Message}".TrimEnd();
            _entries.Enqueue(Tuple.Create(PythonLevels[(int)logLevel], text));
        }
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    ILogger ILoggerFactory.CreateLogger(string categoryName) => this;

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    void IDisposable.Dispose()
    {
    }

    private bool IsEnabled(LogLevel level) => level < LogLevel.None && PythonLevels[(int)level] >= Threshold;
}
