using LockPlugin.Locking;

namespace LockPlugin.Core.Tests.Locking;

public class LockStepTests
{
    [TestCase(nameof(LaserSettings.MaxVolts), -1.0, "max_volts")]
    [TestCase(nameof(LaserSettings.MinVolts), double.NaN, "min_volts")]
    [TestCase(nameof(LaserSettings.ScanSpanVolts), 7.0, "scan_span_volts")]
    [TestCase(nameof(LaserSettings.MhzPerVolt), 0.0, "mhz_per_volt")]
    [TestCase(nameof(LaserSettings.Target), "87Rb D2 F=3", "target")]
    [TestCase(nameof(LaserSettings.Signal), SignalKind.Sas, "signal")]
    public void Constructor_BadSetting_NamesItsKey(string property, object value, string key)
    {
        using var bench = new Bench();
        var settings = new LaserSettings();
        typeof(LaserSettings).GetProperty(property).SetValue(settings, value);

        Assert.That(
            () => new LockStep(settings, new LaserDevices(bench, bench)),
            Throws.TypeOf<SettingsException>().With.Property("Key").EqualTo(key).And.Message.Contains(key));
    }

    [Test]
    public void EnsureLocked_InterruptedAtAnyCommand_LeavesSafeOutputsAndTheNextCallWorks(
        [Values] bool cancel, [Values] bool wasLocked)
    {
        for (int failAt = 0; ; failAt++)
        {
            using Bench bench = wasLocked ? new Bench().Locked() : new Bench();
            using var cancellation = new CancellationTokenSource();
            double setpointVolts = bench.Truth.SetpointVolts;
            int commands = 0;
            bench.Before = _ =>
            {
                if (commands++ == failAt)
                {
                    (cancel ? cancellation.Cancel : new Action(() => throw new IOException("unplugged")))();
                }
            };

            try
            {
                LockResult result = bench.Step.EnsureLocked(null, cancellation.Token);
                if (commands <= failAt)
                {
                    break;
                }

                Assert.That((cancel, result.Outcome), Is.EqualTo((true, LockOutcome.Cancelled)));
            }
            catch (DeviceException error)
            {
                Assert.That((cancel, error.InnerException.Message), Is.EqualTo((false, "unplugged")));
            }

            Assert.That(bench.Truth.LoopClosed, Is.EqualTo(wasLocked), $"command {failAt}");
            Assert.That(!wasLocked || bench.Truth.SetpointVolts == setpointVolts, $"command {failAt}");
            bench.AssertLocked(bench.Step.EnsureLocked());
        }
    }

    [Test]
    public void EnsureLocked_DeadlinePasses_TimesOutWithTheLoopOpen([Values(0, 0.5, 1.5)] double seconds)
    {
        using var bench = new Bench();

        LockResult result = bench.Step.EnsureLocked(new LockRequest { TimeoutSeconds = seconds });

        Assert.That(result.Outcome, Is.EqualTo(LockOutcome.TimedOut));
        Assert.That(bench.Truth.LoopClosed, Is.False);
    }

    [Test]
    public void EnsureLocked_DeviceHangsInEngage_ThrowsThenOpensTheLoopWhenItReturns()
    {
        using var bench = new Bench(new LaserSettings { DeviceTimeoutSeconds = 1 });
        using var unstick = new ManualResetEventSlim();
        var commands = new List<string>();
        bench.Before = command =>
        {
            commands.Add(command);
            if (command == "engage")
            {
                unstick.Wait();
            }
        };

        Assert.That(() => bench.Step.EnsureLocked(), Throws.TypeOf<DeviceException>().With.Message.Contains(
            "engage did not return"));
        unstick.Set();

        bench.AssertLocked(bench.Step.EnsureLocked());
        Assert.That(commands[commands.IndexOf("engage") + 1], Is.EqualTo("release"));
    }

    [Test]
    public async Task EnsureLockedAsync_ManyAtOnce_TakeTurnsAndLockOnce()
    {
        using var bench = new Bench();

        LockResult[] results = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => bench.Step.EnsureLockedAsync()));

        Assert.That(results.Select(result => result.Locked), Is.All.True);
        Assert.That(bench.Truth.Engages, Is.EqualTo(1));
    }

    [Test]
    public void Suspend_UntilResume_SendsNothing()
    {
        using Bench bench = new Bench().Locked();
        bench.Step.Suspend();
        int commands = 0;
        bench.Before = _ => commands++;

        Assert.That(bench.Step.EnsureLocked().Outcome, Is.EqualTo(LockOutcome.Suspended));
        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(LockOutcome.Suspended));
        Assert.That(bench.Step.Release, Throws.InvalidOperationException);
        Assert.That((commands, bench.Step.State), Is.EqualTo((0, LockState.Suspended)));
        bench.Step.Resume();
        Assert.That(bench.Step.EnsureLocked().Outcome, Is.EqualTo(LockOutcome.Held));
    }

    [Test]
    public async Task Suspend_DuringASearch_StopsIt()
    {
        using var bench = new Bench();
        Task suspending = null;
        bench.Before = command =>
        {
            if (command == "scan")
            {
                suspending = Task.Run(bench.Step.Suspend);
                SpinWait.SpinUntil(() => bench.Step.State == LockState.Suspended);
            }
        };

        LockResult result = await bench.Step.EnsureLockedAsync();
        await suspending;

        Assert.That((result.Outcome, bench.Truth.Engages), Is.EqualTo((LockOutcome.Suspended, 0L)));
    }

    [Test]
    public void Progress_Handlers_SeeEveryScanAndCannotBreakTheCall()
    {
        using var bench = new Bench();
        var news = new List<LockProgress>();
        LockResult completed = null;
        bench.Step.Progress += (_, progress) => news.Add(progress);
        bench.Step.Progress += (sender, progress) => _ = progress.Scan is null ? null : bench.Step.Check();
        bench.Step.Completed += (_, result) => completed = result;

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That(news.Select(progress => progress.Scan).OfType<ScanRecord>(), Is.EqualTo(result.Traces));
        Assert.That((news[^1].State, completed.Outcome), Is.EqualTo((LockState.Locked, LockOutcome.Acquired)));
        Assert.That(result.Warnings, Has.Some.Contains("must not call its own step"));
    }

    [Test]
    public void Dispose_LeavesTheLockRunning()
    {
        using Bench bench = new Bench().Locked();
        long writes = bench.Truth.Writes;

        bench.Step.Dispose();

        Assert.That((bench.Truth.HoldsTarget, bench.Truth.Writes), Is.EqualTo((true, writes)));
        Assert.That(() => bench.Step.Check(), Throws.TypeOf<ObjectDisposedException>());
    }
}
