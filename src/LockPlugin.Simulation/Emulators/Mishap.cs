namespace LockPlugin.Simulation.Emulators;

/// <summary>What the network does to one command.</summary>
internal enum Mishap
{
    None,

    /// <summary>The connection is cut, and the command is lost.</summary>
    CutBefore,

    /// <summary>The command is carried out, and the connection is cut half-way through the reply.</summary>
    CutDuring,

    /// <summary>The connection is cut right after the prompt.</summary>
    CutAfter,

    /// <summary>The reply is held back for some seconds, or until the client sends something else.</summary>
    Late,
}
