using System;
using System.Collections.Generic;
using System.Linq;
using LockPlugin;

namespace Sequencer
{
    /// <summary>What a sequencer adds around each shot.</summary>
    internal sealed class ShotRunner
    {
        private readonly IRig rig;
        private readonly SimulatedExperiment experiment;

        public ShotRunner(IRig rig, SimulatedExperiment experiment)
        {
            this.rig = rig;
            this.experiment = experiment;
        }

        public void Run(int shot)
        {
            experiment.Prepare(shot);

            while (!AllLocked(shot, rig.EnsureAllLocked()))
            {
                experiment.Hold(shot);
            }

            experiment.Fire(shot);
            experiment.Save(shot, flagged: !AllLocked(shot, rig.CheckAll()));
        }

        private static bool AllLocked(int shot, IReadOnlyList<LockResult> results)
        {
            foreach (LockResult result in results.Where(each => each.Outcome != LockOutcome.Held))
            {
                Console.WriteLine($"Shot {shot}, {result.Laser}: {result.Outcome}. {result.Message}");
            }

            return results.All(result => result.Locked);
        }
    }
}
