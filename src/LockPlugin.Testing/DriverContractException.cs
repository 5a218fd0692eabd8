namespace LockPlugin.Testing;

/// <summary>A driver broke the device contract.</summary>
/// <param name="message">Which rules, and how.</param>
/// <param name="innerException">The first failure.</param>
public sealed class DriverContractException(string message, Exception? innerException = null)
    : Exception(message, innerException);
