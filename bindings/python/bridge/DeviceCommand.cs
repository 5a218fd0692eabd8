namespace LockPlugin.Python;

/// <summary>One call of a Python device's method, and its answer.</summary>
public sealed class DeviceCommand
{
    private readonly TaskCompletionSource<(double[]?, double[]?)> answer = new();

    internal DeviceCommand(string method, double[] arguments)
    {
        Method = method;
        Arguments = arguments;
    }

    /// <summary>The method's Python name.</summary>
    public string Method { get; }

    /// <summary>Its arguments.</summary>
    public double[] Arguments { get; }

    internal Task<(double[]?, double[]?)> Answer => answer.Task;

    /// <summary>Answers with up to two rows of numbers: channels, or the values of a reading.</summary>
    public void Complete(double[]? first = null, double[]? second = null) => answer.TrySetResult((first, second));

    /// <summary>Reports that the method raised.</summary>
    public void Fail(string message, long errorId) =>
        answer.TrySetException(new PythonDeviceException(message, errorId));

    internal void Abandon() => answer.TrySetCanceled();
}
