using System.Text.Json.Nodes;

namespace LockPlugin.Cli.Tests;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record ToolRun(int ExitCode, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out);

    public static ToolRun Of(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = Tool.Run(args, new Terminal(output, error, Interactive: false, CancellationToken.None));
        return new(exitCode, output.ToString(), error.ToString());
    }
}
