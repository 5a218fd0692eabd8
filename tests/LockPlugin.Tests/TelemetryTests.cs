using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using LockPlugin.Tests.Composition;
using Microsoft.Extensions.Logging;

namespace LockPlugin.Tests;

public class TelemetryTests
{
    [Test]
    public void Log_LockThenHoldThenFault_HasLevelsToMatch()
    {
        using var log = new RecordedLog();
        RigOptions options = StubDriver.Options();
        options.LoggerFactory = log;
        using Rig rig = Rig.Parse(StubDriver.Rig + "[lasers.good.device]\ndriver = 'simulator'", options);

        rig["good"].Check();
        rig["good"].EnsureLocked();
        rig["good"].EnsureLocked();
        Assert.Throws<DeviceException>(() => rig["cooling"].EnsureLocked());

        Assert.That(log.Lines, Has.One.StartWith("Warning good: check ended "));
        Assert.That(log.Lines, Has.One.StartWith("Information good: ensure-locked ended acquired"));
        Assert.That(log.Lines, Has.One.StartWith("Debug good: ensure-locked ended held after 0 scans"));
        Assert.That(log.Lines, Has.One.StartWith("Error cooling: ensure-locked ended in a device fault"));
        Assert.That(log.Lines, Has.Some.EqualTo("Trace cooling: no reply"));
    }

    [Test]
    public void Meter_LockThenCheck_CountsCallsScansAndSeconds()
    {
        var seen = new ConcurrentQueue<(string Series, double Value)>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) =>
        {
            if (instrument.Meter.Name == "LockPlugin")
            {
                self.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();
        using Rig rig = Rig.Parse("version = 1\nlasers.metered.device.driver = 'simulator'");

        LockResult locked = rig["metered"].EnsureLocked();
        rig["metered"].Check();

        Assert.That(seen, Is.SupersetOf(new[]
        {
            ("lockplugin.calls laser=metered call=ensure-locked outcome=acquired", 1),
            ("lockplugin.scans laser=metered call=ensure-locked outcome=acquired", locked.Scans),
            ("lockplugin.call.duration laser=metered call=ensure-locked outcome=acquired", locked.Seconds),
            ("lockplugin.calls laser=metered call=check outcome=held", 1),
        }));

        void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
            seen.Enqueue(
                (instrument.Name + string.Concat(tags.ToArray().Select(tag => $" {tag.Key}={tag.Value}")), value));
    }

    private sealed class RecordedLog : ILoggerFactory, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public IDisposable? BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue($"{logLevel} {formatter(state, exception)}");

        public void Dispose() => Lines.Clear();
    }
}
