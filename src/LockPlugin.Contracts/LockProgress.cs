namespace LockPlugin;

/// <summary>News from a running call, or of a change of state.</summary>
/// <param name="Laser">The laser's name.</param>
/// <param name="State">What the step is doing.</param>
/// <param name="Message">A short line for a person.</param>
/// <param name="Scan">The scan that has just been taken, if that is the news.</param>
public sealed record LockProgress(string Laser, LockState State, string Message, ScanRecord? Scan);
