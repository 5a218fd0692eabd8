using System.ComponentModel.Composition.Hosting;
using System.Composition.Convention;
using System.Composition.Hosting;
using System.IO;
using System.Reflection;
using LockPlugin;

namespace Sequencer
{
    /// <summary>Finds the plugin in its folder. A real host needs only one of these.</summary>
    internal static class Discovery
    {
        public static IRigLoader WithFrameworkMef(string pluginFolder)
        {
            var catalog = new DirectoryCatalog(pluginFolder, "LockPlugin.Plugin.dll");
            IRigLoader loader = new CompositionContainer(catalog).GetExportedValue<IRigLoader>();
            return loader;
        }

        public static IRigLoader WithSystemComposition(string pluginFolder)
        {
            // The convention finds the part even if the host has another version of System.Composition.
            var conventions = new ConventionBuilder();
            conventions.ForTypesDerivedFrom<IRigLoader>().Export<IRigLoader>();
            Assembly plugin = Assembly.LoadFrom(Path.Combine(pluginFolder, "LockPlugin.Plugin.dll"));
            IRigLoader loader = new ContainerConfiguration()
                .WithAssembly(plugin, conventions)
                .CreateContainer()
                .GetExport<IRigLoader>();
            return loader;
        }
    }
}
