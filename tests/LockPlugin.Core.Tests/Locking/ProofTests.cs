using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Locking;

public class ProofTests
{
    private static readonly LockRequest Passive = new() { Proof = ProofKind.Passive };

    [Test]
    public void EnsureLocked_LockHolds_ProvesItWithNoScanAndLeavesTheLaserWhereItWas()
    {
        using Bench bench = new Bench().Locked();
        SimulationTruth before = bench.Truth;

        LockResult result = bench.Step.EnsureLocked();

        Assert.That((result.Outcome, result.Scans), Is.EqualTo((LockOutcome.Held, 0)));
        Assert.That(
            result.Evidence.Where(test => test.Passed).Select(test => test.Kind),
            Is.EquivalentTo(new[] { EvidenceKind.Rails, EvidenceKind.Error, EvidenceKind.Loop, EvidenceKind.Slope }));
        Assert.That(
            (bench.Truth.SetpointVolts, bench.Truth.Engages), Is.EqualTo((before.SetpointVolts, before.Engages)));
        Assert.That(bench.Truth.DetuningMHz, Is.EqualTo(before.DetuningMHz).Within(0.1));
    }

    [Test]
    public void Check_BeforeAnyLock_IsUnprovenAndWritesNothing()
    {
        using var bench = new Bench();

        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(LockOutcome.Unproven));
        Assert.That(bench.Truth.Writes, Is.Zero);
    }

    [TestCase("87Rb D2 F=2 CO2,3")]
    [TestCase("87Rb D2 F=2 CO1,3")]
    [TestCase("85Rb D2 F=3 F'=4")]
    public void Check_KnockedExactlyOntoAnotherLine_IsLostAndNeverScans(string line)
    {
        using Bench bench = new Bench().Locked();
        long scans = bench.Truth.Scans;
        bench.Laser.Faults.KnockOnto(line);
        bench.Wait(1);

        Assert.That(bench.Step.Check().Locked, Is.False);
        Assert.That(bench.Truth.Scans, Is.EqualTo(scans));
    }

    [Test]
    public void Check_LoopDroppedWithTheLaserStillOnTheLine_IsLost()
    {
        using Bench bench = new Bench().Locked();
        bench.Laser.Faults.DropLoop();

        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(LockOutcome.Lost));
    }

    [Test]
    public void Check_ServoSaysThatALoopIsOpen_IsLost()
    {
        using Bench bench = new Bench().Locked();
        bench.AlterReading = reading => reading with { LoopOpen = true };

        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(LockOutcome.Lost));
    }

    [Test]
    public void Check_DriftedOntoARail_SaysSo()
    {
        using Bench bench = new Bench(new LaserSettings { ServoRangeVolts = 0.3 }).Locked();
        bench.Laser.Faults.SetDrift(2);
        while (!bench.Truth.OnRail)
        {
            bench.Wait(0.5);
        }

        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(LockOutcome.Railed));
    }

    [TestCase(true, LockOutcome.Recentered)]
    [TestCase(false, LockOutcome.Held)]
    public void EnsureLocked_ServoNearARail_WarnsAndRecentresIfAllowed(bool allowed, LockOutcome expected)
    {
        using Bench bench = new Bench(new LaserSettings { ServoRangeVolts = 0.3, Recenter = allowed }).Locked();
        bench.Laser.Faults.SetDrift(1);
        LockResult result;
        do
        {
            bench.Wait(2);
            result = bench.Step.EnsureLocked();
        }
        while (result.Warnings.Count == 0);

        bench.AssertLocked(result);
        Assert.That(result.Outcome, Is.EqualTo(expected));
        Assert.That(result.Warnings, Has.Some.Contains("rail"));
    }

    [TestCase(3, LockOutcome.Held, 0)]
    [TestCase(40, LockOutcome.Held, 1)]
    [TestCase(400, LockOutcome.Unproven, 0)]
    public void Check_ServoFollowedADrift_WarnsOfALargeOneAndDoubtsALeap(double mhz, LockOutcome expected, int warnings)
    {
        using Bench bench = new Bench().Locked();
        bench.Laser.Faults.SetDrift(mhz / 10);
        bench.Wait(10);
        bench.Laser.Faults.SetDrift(0);

        LockResult result = bench.Step.Check();

        Assert.That((result.Outcome, result.Warnings.Count), Is.EqualTo((expected, warnings)));
    }

    [Test]
    public void EnsureLocked_PowerFallsByAQuarter_NeedsNoScan()
    {
        using Bench bench = new Bench().Locked();
        bench.Laser.Faults.SetPowerScale(0.75);

        Assert.That(bench.Step.EnsureLocked().Outcome, Is.EqualTo(LockOutcome.Held));
    }

    [Test]
    public void Check_PassiveWithNoWitness_IsUnprovenAndWritesNothing()
    {
        using Bench bench = new Bench().Locked();
        long writes = bench.Truth.Writes;

        Assert.That(bench.Step.Check(Passive).Outcome, Is.EqualTo(LockOutcome.Unproven));
        Assert.That(bench.Truth.Writes, Is.EqualTo(writes));
    }

    [TestCase(EvidenceKind.Monitor)]
    [TestCase(EvidenceKind.Wavemeter)]
    public void Check_PassiveWithAWitness_ProvesTheLineAndRefutesACrossover(EvidenceKind witness)
    {
        var options = new SimulationOptions { TargetVolts = 3, Monitor = witness == EvidenceKind.Monitor };
        using Bench bench = new Bench(null, options, options.Monitor ? null : 5).Locked();
        long writes = bench.Truth.Writes;

        LockResult held = bench.Step.Check(Passive);
        bench.Laser.Faults.KnockOnto("87Rb D2 F=2 CO2,3");
        LockResult knocked = bench.Step.Check(Passive);

        Assert.That((held.Locked, knocked.Locked), Is.EqualTo((true, false)), held.Message);
        Assert.That(held.Evidence.Select(test => test.Kind), Has.Member(witness).And.No.Member(EvidenceKind.Loop));
        Assert.That(bench.Truth.Writes, Is.EqualTo(writes));
    }

    [Test]
    public void Check_TwinLine_IsUnprovenUnlessTheUserAcceptsTwins([Values] bool accept)
    {
        var settings = new LaserSettings { Signal = SignalKind.Fm, AcceptTwins = accept };
        using var bench = new Bench(settings, Spectra.Of(1600, (0, 1), (-133.3, 1), (-211.8, 0.6), (-266.7, 0.3)));

        LockResult made = bench.Step.EnsureLocked();

        bench.AssertLocked(made);
        Assert.That(made.Warnings.Any(warning => warning.Contains("accept_twins")), Is.EqualTo(!accept));
        Assert.That(bench.Step.Check().Outcome, Is.EqualTo(accept ? LockOutcome.Held : LockOutcome.Unproven));
    }

    [Test]
    public void Check_FmSignalKnockedOntoEachNeighbour_NeverSaysLocked()
    {
        for (int seed = 1; seed <= 20; seed++)
        {
            var settings = new LaserSettings { Target = "87Rb D2 F=2 CO2,3", Signal = SignalKind.Fm, Seed = seed };
            using var bench = new Bench(settings);
            foreach (string neighbour in new[] { "CO1,3", "F'=3", "F'=2" })
            {
                bench.Locked().Laser.Faults.KnockOnto($"87Rb D2 F=2 {neighbour}");
                bench.Wait(1);

                Assert.That(bench.Step.Check().Locked, Is.False, $"seed {seed}, {neighbour}");
            }
        }
    }
}
