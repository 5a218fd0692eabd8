using LockPlugin.Testing;

namespace LockPlugin.Tests;

/// <summary>Finds what the other projects of this build have produced.</summary>
internal static class Built
{
    private static readonly string Configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    public static string PluginFolder => Repository.PathOf($"src/LockPlugin/bin/{Configuration}/net10.0");

    public static string ExampleDriver => Directory.GetFiles(
        Repository.PathOf($"examples/Driver/bin/{Configuration}"), "LockBox.Driver.dll", SearchOption.AllDirectories)
        .MaxBy(File.GetLastWriteTimeUtc);

    public static string Example(string name) =>
        Repository.PathOf($"examples/{name}/bin/{Configuration}/net10.0/{name}.dll");
}
