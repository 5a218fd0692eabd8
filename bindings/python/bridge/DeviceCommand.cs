namespace LockPlugin.Python;

/// <summary>One call of a Python device's method, and its answer.</summary>
public sealed class DeviceCommand
{
    private readonly TaskCompletionSource<(double[]?, double[]?)> _answer = new();
    private readonly double[] _arguments;

    internal DeviceCommand(string method, double[] arguments)
    {
        Method = method;
        _arguments = arguments;
    }

    /// <summary>The method's Python name.</summary>
    public string Method { get; }

    /// <summary>How many arguments it has.</summary>
    public int Count => _arguments.Length;

    internal Task<(double[]?, double[]?)> Answer => _answer.Task;

    /// <summary>An argument. Python.NET is slower with an array.</summary>
    public double Argument(int index) => _arguments[index];

    /// <summary>Answers with up to two rows of numbers: channels, or the values of a reading.</summary>
    public void Complete(double[]? first, double[]? second) => _answer.TrySetResult((first, second));

    /// <summary>Reports that the method raised.</summary>
    public void Fail(string message, long errorId) =>
        _answer.TrySetException(new PythonDeviceException(message, errorId));

    internal void Abandon() => _answer.TrySetCanceled();
}
