using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

public class AcquisitionTests
{
    [Test]
    public void EnsureLocked_200ColdStarts_AllEndWithin1MHz([Values] LockMethod method)
    {
        for (int seed = 1; seed <= 200; seed++)
        {
            using var bench = new Bench(new LaserSettings { Seed = seed, Method = method }, new SimulationOptions());

            LockResult result = bench.Step.EnsureLocked();

            bench.AssertLocked(result);
            Assert.That(result.Outcome, Is.EqualTo(LockOutcome.Acquired));
            Assert.That(bench.Truth.DetuningMHz, Is.Zero.Within(1), $"seed {seed}");
            Assert.That(result.Scans, Is.EqualTo(bench.Truth.Scans).And.GreaterThan(result.SearchScans));
        }
    }

    [Test]
    public void EnsureLocked_AnySigns_Locks([Values(1, -1)] int tuning, [Values(1, -1)] int polarity)
    {
        using var bench = new Bench(null, new SimulationOptions { TuningSign = tuning, Polarity = polarity });

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [TestCase("87Rb D2 F=2 CO2,3", SignalKind.Fm)]
    [TestCase("87Rb D2 F=2 F'=3", SignalKind.Fm)]
    [TestCase("87Rb D2 F=2 CO1,3", SignalKind.Mts)]
    [TestCase("87Rb D2 F=1 CO1,2", SignalKind.Fm)]
    [TestCase("85Rb D2 F=3 CO3,4", SignalKind.Fm)]
    [TestCase("85Rb D2 F=3 F'=4", SignalKind.Polarization)]
    [TestCase("133Cs D2 F=4 F'=5", SignalKind.Mts)]
    public void EnsureLocked_OtherLinesAndSignals_Locks(string target, SignalKind signal)
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            using var bench = new Bench(
                new LaserSettings { Target = target, Signal = signal, Seed = seed }, new SimulationOptions());

            bench.AssertLocked(bench.Step.EnsureLocked());
        }
    }

    [Test]
    public void EnsureLocked_UsersOwnReference_Locks([Range(1, 4)] int seed)
    {
        var mhz = new Dictionary<string, double> { ["a"] = 0, ["b"] = 70, ["c"] = 190, ["d"] = 240 };
        var options = new SimulationOptions { Lines = LineTable.Standard.With(new Manifold("cell", mhz, 6)) };
        var settings = new LaserSettings { Target = "cell c", Signal = SignalKind.Fm, Seed = seed };
        using var bench = new Bench(settings, options);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [Test]
    public void EnsureLocked_AfterASmallDrift_FindsTheLineInOneScan()
    {
        using Bench bench = new Bench().Locked();
        bench.Step.Release();
        bench.Laser.Faults.Kick(80);

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That((result.SearchScans, result.ModeHop), Is.EqualTo((1, false)));
    }

    [Test]
    public void EnsureLocked_ModeHopSinceTheLastLock_IsReported()
    {
        using Bench bench = new Bench().Locked();
        bench.Laser.Faults.ModeHop(900);

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That(result.ModeHop);
        Assert.That(result.Warnings, Has.Some.Contains("mode hop"));
    }

    [Test]
    public void EnsureLocked_ModeHopAfterASignpost_DiscardsItAndReportsTheHop()
    {
        // The first scan, in the middle, shows 85Rb F=3.
        using var bench = new Bench(null, new SimulationOptions { TuningSign = 1, TargetVolts = 1.1, TuningError = 0 });
        bench.Step.Progress += (_, news) =>
        {
            if (news.Scan is not null && bench.Truth.Scans == 1)
            {
                Assert.That(news.Scan.Lines.Select(line => line.Name), Has.Some.StartsWith("85Rb D2 F=3"));
                bench.Laser.Faults.MoveTargetTo(5.5);
            }
        };

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That(result.ModeHop);
        Assert.That(result.Warnings, Has.Count.EqualTo(1).And.Some.Contains("jumped between scans"));
    }

    [TestCase(1, -0.6, "below min_volts (0 V)")]
    [TestCase(-1, 7.0, "above max_volts (6.4 V)")]
    public void EnsureLocked_OnlyTheLookAlikeInRange_NamesTheLimit(int tuning, double targetVolts, string limit)
    {
        using var bench = new Bench(null, new SimulationOptions { TuningSign = tuning, TargetVolts = targetVolts });

        LockResult result = bench.Step.EnsureLocked();

        Assert.That(result.Outcome, Is.EqualTo(LockOutcome.OutOfRange));
        Assert.That(result.Message, Does.Contain(limit).And.Contain("85Rb D2 F=3"));
        Assert.That(bench.Truth.Engages, Is.Zero);
    }

    [Test]
    public void EnsureLocked_OnlyTheTargetsCrossoversInRange_NeverLocksToOne([Values] LockMethod method)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            var options = new SimulationOptions { TuningSign = 1, TargetVolts = 6.45 + (0.1 * seed) };
            using var bench = new Bench(new LaserSettings { Method = method, Seed = seed }, options);

            Assert.That((bench.Step.EnsureLocked().Locked, bench.Truth.Engages), Is.EqualTo((false, 0L)));
        }
    }

    [Test]
    public void EnsureLocked_BeamBlocked_SaysThatThereIsNoSignal()
    {
        using var bench = new Bench();
        bench.Laser.Faults.SetBeamBlocked(true);

        LockResult result = bench.Step.EnsureLocked();

        Assert.That(result.Outcome, Is.EqualTo(LockOutcome.NoSignal));
        Assert.That(result.Traces, Has.Count.EqualTo(result.Scans).And.Count.LessThan(bench.Settings.MaxScans));
    }

    [Test]
    public void EnsureLocked_WithAWavemeter_GoesStraightToTheLine([Values(0.8, 5.6)] double targetVolts)
    {
        using var bench = new Bench(null, new SimulationOptions { TargetVolts = targetVolts }, wavemeterErrorMHz: 5);

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That(result.SearchScans, Is.LessThanOrEqualTo(3));
        Assert.That(result.Evidence.Select(test => test.Kind), Has.Member(EvidenceKind.Wavemeter));
    }

    [Test]
    public void EnsureLocked_D1Line_LocksWithAWavemeter(
        [Values("85Rb D1 F=3 F'=3", "87Rb D1 F=2 F'=2")] string target, [Range(1, 3)] int seed)
    {
        var settings = new LaserSettings { Target = target, Signal = SignalKind.Fm, Seed = seed };
        using var bench = new Bench(settings, null, wavemeterErrorMHz: 5);

        bench.AssertLocked(bench.Step.EnsureLocked());
    }

    [Test]
    public void EnsureLocked_WavemeterDisagrees_RefusesAndNamesIt()
    {
        using var bench = new Bench(wavemeterErrorMHz: -120);

        LockResult result = bench.Step.EnsureLocked();

        Assert.That(result.Outcome, Is.EqualTo(LockOutcome.LockFailed));
        Assert.That(result.Message, Does.Contain("wavemeter reads -1"));
        Assert.That(bench.Truth.LoopClosed, Is.False);
    }

    [Test]
    public void EnsureLocked_CrossoverSlipsInAtEveryEngage_NeverReportsALock()
    {
        using var bench = new Bench();
        bench.Before = command =>
        {
            if (command == "engage")
            {
                bench.Laser.Faults.DuringNextEngage(faults => faults.KnockOnto("87Rb D2 F=2 CO2,3"));
            }
        };

        Assert.That(bench.Step.EnsureLocked().Outcome, Is.EqualTo(LockOutcome.LockFailed));
        Assert.That(bench.Truth.LoopClosed, Is.False);
    }

    [Test]
    public void EnsureLocked_SlowEngageTransient_StartsNoSecondSearch()
    {
        using var bench = new Bench();
        int disturbedReads = 0;
        bench.Before = command => disturbedReads = command == "engage" ? 4 : disturbedReads;
        bench.AlterReading = reading => disturbedReads-- > 0 ? reading with { ErrorVolts = 1.8 } : reading;

        LockResult result = bench.Step.EnsureLocked();

        bench.AssertLocked(result);
        Assert.That(bench.Truth.Engages, Is.EqualTo(1));
    }

    [Test]
    public void EnsureLocked_EveryScanIsNaN_ThrowsAndTheNextCallWorks()
    {
        using var bench = new Bench { AlterScan = scan => new ScanData([.. scan.ErrorVolts.Select(_ => double.NaN)]) };

        Assert.That(() => bench.Step.EnsureLocked(), Throws.TypeOf<DeviceException>().With.Message.Contains("NaN"));
        Assert.That(bench.Step.State, Is.EqualTo(LockState.Faulted));
        bench.AlterScan = scan => scan;
        bench.AssertLocked(bench.Step.EnsureLocked());
    }
}
