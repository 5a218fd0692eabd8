using LockPlugin.Atoms;
using LockPlugin.Locking;
using LockPlugin.Paper;
using LockPlugin.Search;
using LockPlugin.Simulation;

namespace LockPlugin.Core.Tests.Paper;

public class PaperSearchTests
{
    private static readonly SpectralLine Cycling = LineTable.Standard.Find("87Rb D2 F=2 F'=3");

    [Test]
    public void EnsureLocked_TwoHundredColdStarts_AllEndOnTheTarget()
    {
        for (int seed = 1; seed <= 200; seed++)
        {
            (LockResult result, SimulationTruth truth) = Lock(new() { Seed = seed }, new());

            Assert.That(result.Locked && truth.HoldsTarget, $"seed {seed}: {result.Message}");
            Assert.That(truth.DetuningMHz, Is.EqualTo(0).Within(1), $"seed {seed}");
            Assert.That(truth.LimitViolations, Is.Zero, $"seed {seed}");
        }
    }

    [Test]
    public void EnsureLocked_CrossoverAsTarget_HoldsIt([Values("CO2,3", "CO1,3")] string line, [Values(1, -1)] int sign)
    {
        (LockResult result, SimulationTruth truth) =
            Lock(new() { Target = $"87Rb D2 F=2 {line}" }, new() { TuningSign = sign });

        Assert.That(result.Locked && truth.HoldsTarget, result.Message);
    }

    [TestCase(LinePlacement.BelowRange, LockOutcome.NotFound)]
    [TestCase(LinePlacement.AboveRange, LockOutcome.NoSignal)]
    public void EnsureLocked_TargetOutOfRange_SaysSoAndNeverEngages(LinePlacement placement, LockOutcome outcome)
    {
        (LockResult result, SimulationTruth truth) = Lock(new(), new() { Placement = placement });

        Assert.That(result.Outcome, Is.EqualTo(outcome));
        Assert.That(result.Message, Does.Contain("max_volts"));
        Assert.That(truth.Engages, Is.Zero);
    }

    [Test]
    public void Observe_WindowAnywhereOverBothIsotopes_NamesOnlyTheRightLines(
        [Values(0.003, 0.03, 0.1)] double noiseVolts)
    {
        int named = 0;
        for (int seed = 1; seed <= 8; seed++)
        {
            var settings = new LaserSettings { Seed = seed };
            var laser = new SimulatedLaser(settings, new() { TargetVolts = 3.2, NoiseVolts = noiseVolts });
            for (double volts = 0.6; volts < 5.8; volts += 0.1)
            {
                var scan = new ScanRecord(volts, 1.07, laser.Scan(volts, 1.07, default).ErrorVolts, null);
                var search = new PaperSearch(settings, Cycling);
                search.Next();
                foreach (NamedLine line in search.Observe(scan).Lines)
                {
                    named++;
                    double mhz = Cycling.FrequencyMHz + laser.LastScanMHz[(int)scan.SampleAt(line.Volts)];
                    Assert.That(
                        mhz, Is.EqualTo(LineTable.Standard.Find(line.Name).FrequencyMHz).Within(6), $"seed {seed}");
                }
            }
        }

        Assert.That(named, Is.Positive);
    }

    [TestCase(0.1, 55)]
    [TestCase(0.5, 12)]
    public void Next_NothingSeen_VisitsEachGridPointOnceInsideTheLimitsThenStartsAgain(double stepVolts, int points)
    {
        var search = new PaperSearch(new(), Cycling, PaperStrategy.ExpectedImprovement, stepVolts);
        var plans = new List<ScanPlan>();

        for (int i = 0; i < points; i++)
        {
            plans.Add(search.Next().Value);
            search.Observe(new(plans[i].CenterVolts, plans[i].SpanVolts, new double[100], null));
        }

        Assert.That(plans, Is.Unique);
        Assert.That(plans.Min(plan => plan.LowVolts), Is.InRange(0, 1e-6));
        Assert.That(plans.Max(plan => plan.HighVolts), Is.InRange(6.4 - 1e-6, 6.4));
        Assert.That(plans, Does.Contain(search.Next().Value));
    }

    [TestCase("87Rb D2 F=2 F'=3", SignalKind.Fm, 1.07, "signal")]
    [TestCase("87Rb D2 F=2 F'=2", SignalKind.Mts, 1.07, "target")]
    [TestCase("85Rb D2 F=3 F'=4", SignalKind.Mts, 1.07, "target")]
    [TestCase("87Rb D2 F=2 F'=3", SignalKind.Mts, 0.5, "scan_span_volts")]
    public void LockStep_LaserThatThePaperCannotServe_IsRefused(
        string target, SignalKind signal, double spanVolts, string key)
    {
        var error = Assert.Throws<SettingsException>(
            () => Lock(new() { Target = target, Signal = signal, ScanSpanVolts = spanVolts }, new()));

        Assert.That(error.Key, Is.EqualTo(key));
        Assert.That(error.Message, Does.Contain("method \"paper\"").And.Contain("allowed"));
    }

    private static (LockResult, SimulationTruth) Lock(LaserSettings settings, SimulationOptions options)
    {
        settings.Method = LockMethod.Paper;
        using var laser = new SimulatedLaser(settings, options);
        using var step = new LockStep(settings, new(laser, laser));
        return (step.EnsureLocked(), laser.Truth);
    }
}
