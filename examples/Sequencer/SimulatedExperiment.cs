using System;
using System.Collections.Generic;
using System.Linq;
using LockPlugin;
using LockPlugin.Devices;

namespace Sequencer
{
    /// <summary>
    /// Stands for the apparatus: it breaks the lasers on cue, and judges each shot by the simulator's truth.
    /// This host references only LockPlugin.Contracts, so it reaches the simulator through <c>dynamic</c>.
    /// </summary>
    internal sealed class SimulatedExperiment
    {
        private const double ShotSeconds = 2;
        private const int BlockedShot = 40;
        private const int MostHolds = 5;

        private readonly dynamic _cooling;
        private readonly dynamic _repump;
        private readonly List<int> _heldShots = new List<int>();
        private readonly List<int> _flaggedShots = new List<int>();
        private readonly List<int> _spoiltShots = new List<int>();
        private readonly List<int> _firedOffLine = new List<int>();

        public SimulatedExperiment(dynamic rig)
        {
            _cooling = Simulated(rig.DevicesOf("cooling").Scanner);
            _repump = Simulated(rig.DevicesOf("repump").Scanner);
        }

        private bool BothOnLine => _cooling.Truth.HoldsTarget && _repump.Truth.HoldsTarget;

        /// <summary>Faults between shots. The step must mend them, or else hold the shot.</summary>
        public void Prepare(int shot)
        {
            switch (shot)
            {
                case 10: _cooling.Faults.Kick(60.0); break;
                case BlockedShot: _cooling.Faults.SetBeamBlocked(true); break;
                case 70: _repump.Faults.ModeHop(300.0); break;
            }
        }

        /// <summary>A real sequencer would wait or call a person. Here the person frees the beam at once.</summary>
        public void Hold(int shot)
        {
            _heldShots.Add(shot);
            _cooling.Faults.SetBeamBlocked(false);
            if (_heldShots.Count > MostHolds)
            {
                throw new DeviceException($"Shot {shot} cannot be fired: a laser does not lock.");
            }
        }

        /// <summary>Faults during shots. All but the short glitch spoil the shot.</summary>
        public void Fire(int shot)
        {
            AddIf(!BothOnLine, _firedOffLine, shot);
            switch (shot)
            {
                case 25: _repump.Faults.Kick(250.0); break;
                case 55: _cooling.Faults.KnockOnto("87Rb D2 F=2 CO2,3"); break;
                case 80: _cooling.Faults.Glitch(2.0, 0.01); break;
                case 90: _repump.Faults.DropLoop(); break;
            }

            foreach (ISimulatedDevice laser in new[] { _cooling, _repump })
            {
                laser.Clock.Sleep(ShotSeconds, default);
            }

            AddIf(!BothOnLine, _spoiltShots, shot);
        }

        public void Save(int shot, bool flagged) => AddIf(flagged, _flaggedShots, shot);

        /// <summary>Prints the tally, and says whether exactly the right shots were held and flagged.</summary>
        public bool Report()
        {
            Console.WriteLine($"Held: {List(_heldShots)}. Flagged: {List(_flaggedShots)}.");
            Console.WriteLine($"In truth spoilt: {List(_spoiltShots)}. Fired off the line: {List(_firedOffLine)}.");
            return _heldShots.SequenceEqual(new[] { BlockedShot }) && _flaggedShots.SequenceEqual(_spoiltShots)
                && _firedOffLine.Count == 0;
        }

        private static ISimulatedDevice Simulated(object scanner) =>
            scanner as ISimulatedDevice ?? throw new SettingsException("This example needs driver = \"simulator\".");

        private static string List(List<int> shots) => shots.Count == 0 ? "none" : string.Join(", ", shots);

        private static void AddIf(bool condition, List<int> shots, int shot)
        {
            if (condition)
            {
                shots.Add(shot);
            }
        }
    }
}
