using LockPlugin.Testing;
using static LockPlugin.Drivers.Tests.Benches;

namespace LockPlugin.Drivers.Tests;

/// <summary>examples/rigs/daqmx-digilock.toml: the card's and the DigiLock's outputs are summed on one piezo.</summary>
public class CombinationTests
{
    [Test]
    public void CardWithDigiLockAndWavemeter_Locks_AndANewProcessAdoptsTheLock()
    {
        using var state = new TempFolder();
        using DigiLockBench bench = Wire();
        using (Rig rig = Open(bench, state))
        {
            LockResult result = rig["cooling"].EnsureLocked();
            AssertLocked(result, bench.Truth, bench.Outputs);
            Assert.That(result.Evidence.Select(evidence => evidence.Kind), Does.Contain(EvidenceKind.Wavemeter));
            Assert.That((bench.Query("offset:value"), bench.Query("pid1:lock:enable")), Is.EqualTo(("0", "true")));
        }

        using Rig restarted = Open(bench, state);
        LockResult adopted = restarted["cooling"].EnsureLocked();
        Assert.That(adopted.Outcome, Is.EqualTo(LockOutcome.Adopted), adopted.Message);
        Assert.That(adopted.ActuatorVolts, Is.EqualTo(bench.Truth.ActuatorVolts).Within(0.005));

        bench.Faults.Kick(400);
        bench.Clock.Advance(10);
        AssertLocked(restarted["cooling"].EnsureLocked(), bench.Truth, bench.Outputs);
    }

    [Test]
    public void Wavemeter_ThatDisagrees_StopsALockFromBeingReported()
    {
        using var state = new TempFolder();
        using DigiLockBench bench = Wire();
        using Rig rig = Open(bench, state);
        Assert.That(rig["cooling"].EnsureLocked().Locked);
        TestWavemeter.Watch(bench.Clock, () => bench.Truth.FrequencyMHz + 133);
        Assert.That(rig["cooling"].Check().Locked, Is.False);
    }

    private static Rig Open(DigiLockBench bench, TempFolder state) => Rig.Parse(
        ExampleRig("daqmx-digilock", bench.Emulator.Port),
        new RigOptions { Clock = bench.Clock, StateFolder = state.Root });

    // The DigiLock starts with an offset of its own, which must be gone before the card scans.
    private static DigiLockBench Wire()
    {
        var bench = new DigiLockBench();
        double cardVolts = 0;
        TestCard.Reset(new(Output, Input, (_, _) => { }, bench.Clock.Advance), basic: false);
        TestWavemeter.Watch(bench.Clock, () => bench.Truth.FrequencyMHz);
        return bench;

        void Output(int channel, double volts) => bench.Emulator.Use(module =>
        {
            module.Outputs.ExternalVolts = volts;
            module.Outputs.Drive(module.NowSeconds);
            return cardVolts = volts;
        });

        double Input(int channel) =>
            channel == 0 ? bench.Emulator.Use(module => module.Laser.Connectors.Sample().ErrorVolts) : cardVolts;
    }
}
