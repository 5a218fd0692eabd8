namespace LockPlugin.Devices;

/// <summary>The result of one diagnostic check.</summary>
/// <param name="Subject">What was checked, such as <c>connection</c>.</param>
/// <param name="Passed">Whether it is in order.</param>
/// <param name="Detail">What was seen and, if it is wrong, what to do.</param>
public sealed record Finding(string Subject, bool Passed, string Detail);
