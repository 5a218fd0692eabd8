namespace LockPlugin;

/// <summary>A device failed, hung, gave unusable data or is held by someone else.</summary>
/// <param name="message">What failed and what to do about it.</param>
/// <param name="innerException">What the device threw, if anything.</param>
public sealed class DeviceException(string message, Exception? innerException = null)
    : Exception(message, innerException);
