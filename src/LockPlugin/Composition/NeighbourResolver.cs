#if !NET
using System.Reflection;
using System.Runtime.CompilerServices;

namespace LockPlugin.Composition;

/// <summary>
/// Stands in for binding redirects, which a plugin cannot add to its host. .NET Framework wants the exact version of
/// a library, but our libraries were built against several versions of their common dependencies.
/// </summary>
internal static class NeighbourResolver
{
    /// <summary>The folder that this assembly was loaded from, if it came from a file.</summary>
    private static readonly string? Folder =
        typeof(Rig).Assembly.Location is { Length: > 0 } path ? Path.GetDirectoryName(path) : null;

#pragma warning disable CA2255 // It must be in place before the first method that uses a dependency is compiled.
    [ModuleInitializer]
    public static void Install() => AppDomain.CurrentDomain.AssemblyResolve += Resolve;
#pragma warning restore CA2255

    // Runs only after the runtime's own search has failed, and never answers with an older version than was asked for.
    private static Assembly? Resolve(object? sender, ResolveEventArgs request)
    {
        try
        {
            var wanted = new AssemblyName(request.Name);
            string path = Path.Combine(Folder ?? "", wanted.Name + ".dll");
            bool usable = Folder is not null && File.Exists(path)
                && AssemblyName.GetAssemblyName(path).Version.CompareTo(wanted.Version) >= 0;
            return usable ? Assembly.LoadFrom(path) : null;
        }
        catch (Exception error) when (error is BadImageFormatException || FileFault.Is(error))
        {
            return null;
        }
    }
}
#endif
