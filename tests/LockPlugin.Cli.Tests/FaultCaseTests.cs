using LockPlugin.Cli.Bench.Faults;

namespace LockPlugin.Cli.Tests;

public class FaultCaseTests
{
    private static IEnumerable<string> Names => FaultCase.All.Select(fault => fault.Name);

    [TestCaseSource(nameof(Names))]
    public void Shot_WithThisFault_IsMetAsExpectedWithAllFourSigns(string name)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            using var night = new Night(seed);

            night.Shot(FaultCase.All.Single(fault => fault.Name == name));
            night.Shot(null);

            Tally tally = night.Tally;
            Assert.That(
                (tally.Handled, tally.FalseLocks, tally.LimitViolations, tally.Stalls),
                Is.EqualTo((1L, 0L, 0L, 0L)),
                $"seed {seed}: {night.FaultMessage}");
        }
    }
}
