namespace LockPlugin;

/// <summary>How intrusive the proof of a running lock may be.</summary>
public enum ProofKind
{
    /// <summary>Step the set point by a fraction of the line's height, and back.</summary>
    Probe,

    /// <summary>Only read. Needs a monitor channel or a wavemeter, since a zero error alone proves nothing.</summary>
    Passive,
}
