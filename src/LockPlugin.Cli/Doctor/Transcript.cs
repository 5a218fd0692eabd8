using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LockPlugin.Cli.Doctor;

/// <summary>A file for a bug report: the system, the rig file, each exchange and each finding. Thread-safe.</summary>
internal sealed class Transcript : IDisposable
{
    private const string Heading = "LockPlugin doctor transcript";
    private const int MostQuotedCharacters = 100_000;

    private readonly TextWriter _writer;
    private readonly Stopwatch _elapsed = Stopwatch.StartNew();

    /// <param name="path">Null for a name with the time in it. Only an earlier transcript is ever replaced.</param>
    /// <param name="rigPath">The rig file to quote.</param>
    public Transcript(string? path, string rigPath)
    {
        if (!File.Exists(rigPath))
        {
            throw new SettingsException($"There is no rig file at {rigPath}.");
        }

        Path = path ?? Invariant($"lockplugin-doctor-{DateTime.Now:yyyyMMdd-HHmmss}.txt");
        if (Path.Trim().Length == 0 || StartOf(Path).FirstOrDefault(Heading) != Heading)
        {
            throw new SettingsException(
                $"\"{Path}\" is not an earlier transcript. Give --transcript a new file's name.");
        }

        // Flushed line by line, so that it tells how far a hung run got.
        _writer = TextWriter.Synchronized(new StreamWriter(Path) { AutoFlush = true });
        string? version = typeof(Transcript).Assembly
            .GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        string[] preamble =
        [
            Heading,
            Invariant($"{DateTimeOffset.Now:yyyy-MM-dd HH:mm:ss zzz}, LockPlugin {version}"),
            RuntimeInformation.OSDescription,
            $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}",
            "",
            .. StartOf(rigPath).Select(line => $"| {line}"),
            "",
        ];
        Array.ForEach(preamble, _writer.WriteLine);
    }

    public string Path { get; }

    public void Add(string source, string line) =>
        _writer.WriteLine(Invariant($"{_elapsed.Elapsed.TotalSeconds,8:F3} s  {source}  {line}"));

    public void Dispose() => _writer.Dispose();

    // The first lines of a file of any size. A pipe has no length, and is left unread.
    private static string[] StartOf(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return [];
        }

        using var reader = new StreamReader(path);
        char[] text = new char[MostQuotedCharacters];
        return new string(text, 0, reader.ReadBlock(text)).ReplaceLineEndings("\n").Split('\n');
    }
}
