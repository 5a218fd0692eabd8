namespace LockPlugin.DigiLock;

/// <summary>Whether a controller's output tunes the laser the same way as the scan does.</summary>
internal enum Polarity
{
    Positive,
    Negative,
}
