using System;
using System.Collections.Generic;
using System.Linq;
using LockPlugin;

namespace Sequencer
{
    /// <summary>What a sequencer adds around each shot.</summary>
    internal sealed class ShotRunner
    {
        private readonly IRig _rig;
        private readonly SimulatedExperiment _experiment;

        public ShotRunner(IRig rig, SimulatedExperiment experiment)
        {
            _rig = rig;
            _experiment = experiment;
        }

        public void Run(int shot)
        {
            _experiment.Prepare(shot);

            while (!AllLocked(shot, _rig.EnsureAllLocked()))
            {
                _experiment.Hold(shot);
            }

            _experiment.Fire(shot);
            _experiment.Save(shot, flagged: !AllLocked(shot, _rig.CheckAll()));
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
