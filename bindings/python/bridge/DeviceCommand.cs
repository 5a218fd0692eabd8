namespace LockPlugin.Python;

/// <summary>One call of a Python device's method, and its answer.</summary>
public sealed class DeviceCommand
{
    private readonly TaskCompletionSource<(double[]?, double[]?)> answer = new();
    private readonly double[] arguments;

    internal DeviceCommand(string method, double[] arguments)
    {
        Method = method;
        this.arguments = arguments;
    }

    /// <summary>The method's Python name.</summary>
    public string Method { get; }

    /// <summary>How many arguments it has.</summary>
    public int Count => arguments.Length;

    internal Task<(double[]?, double[]?)> Answer => answer.Task;

    /// <summary>An argument. Python.NET is slower with an array.</summary>
    public double Argument(int index) => arguments[index];

    /// <summary>Answers with up to two rows of numbers: channels, or the values of a reading.</summary>
    public void Complete(double[]? first, double[]? second) => answer.TrySetResult((first, second));

    /// <summary>Reports that the method raised.</summary>
    public void Fail(string message, long errorId) =>
        answer.TrySetException(new PythonDeviceException(message, errorId));

    internal void Abandon() => answer.TrySetCanceled();
}
