using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace LockPlugin.Cli;

/// <summary>
/// A command's surroundings. Results go to <paramref name="Out"/>, all else to <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Interactive">Whether a person is watching standard error, so that live progress is wanted.</param>
/// <param name="Cancellation">Ctrl-C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive, CancellationToken Cancellation)
{
    /// <summary>Writes the one JSON object of a <c>--json</c> run.</summary>
    public void WriteJson(JsonObject result) =>
        Out.WriteLine(result.ToJsonString(new JsonSerializerOptions
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }));

    /// <summary>A console for tables or live displays on one of the two writers.</summary>
    public IAnsiConsole Rich(TextWriter writer)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
        if (!Interactive)
        {
            console.Profile.Width = 160;
        }

        return console;
    }
}
