namespace LockPlugin.Python;

/// <summary>Stands for an exception that stays in Python, which finds it again by its number.</summary>
internal sealed class PythonDeviceException(string message, long errorId) : Exception(message)
{
    public long ErrorId { get; } = errorId;
}
