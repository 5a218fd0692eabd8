using System;
using System.IO;
using LockPlugin;

namespace Sequencer
{
    internal static class Program
    {
        private const int Shots = 100;

        private static int Main(string[] args)
        {
            if (args.Length != 3 || (args[0] != "framework-mef" && args[0] != "system-composition"))
            {
                Console.Error.WriteLine("Usage: Sequencer framework-mef|system-composition PLUGIN_FOLDER RIG_FILE");
                return 2;
            }

            string folder = Path.GetFullPath(args[1]);
            IRigLoader loader = args[0] == "framework-mef"
                ? Discovery.WithFrameworkMef(folder)
                : Discovery.WithSystemComposition(folder);
            try
            {
                return Run(loader, args[2]) ? 0 : 1;
            }
            catch (Exception error) when (error is SettingsException || error is DeviceException)
            {
                Console.Error.WriteLine(error.Message);
                return error is SettingsException ? 2 : 3;
            }
        }

        private static bool Run(IRigLoader loader, string rigFile)
        {
            using (IRig rig = loader.Open(rigFile))
            {
                foreach (string warning in rig.Warnings)
                {
                    Console.WriteLine("Warning: " + warning);
                }

                var experiment = new SimulatedExperiment(rig);
                var runner = new ShotRunner(rig, experiment);
                for (int shot = 1; shot <= Shots; shot++)
                {
                    runner.Run(shot);
                }

                return experiment.Report();
            }
        }
    }
}
