using LockPlugin.Traces;
using static System.FormattableString;

namespace LockPlugin.Spectra;

/// <summary>Names the lines in a recorded trace, and detects whatever it is not told. Thread-safe.</summary>
public static class SpectrumIdentifier
{
    /// <summary>Names the lines in a trace file.</summary>
    /// <exception cref="InvalidDataException">The file cannot be read, or has no such column.</exception>
    /// <exception cref="SettingsException">An option, or the rig file that it names, is wrong.</exception>
    public static SpectrumReading IdentifyFile(string path, SpectrumOptions? options = null)
    {
        options ??= new();
        var choices = Choices.From(options);
        return new TableSearch(TraceFile.Read(path), options).Identify(choices);
    }

    /// <summary>Names the lines in evenly spaced samples. The options' columns play no part.</summary>
    /// <param name="samples">The signal, in any unit.</param>
    /// <param name="options">What is known about it.</param>
    /// <param name="monitor">An absorption channel of the same length.</param>
    /// <param name="ramp">The scan voltage, of the same length.</param>
    /// <exception cref="SettingsException">
    /// An option is wrong, a value is not finite, or the lengths differ.
    /// </exception>
    public static SpectrumReading Identify(
        double[] samples, SpectrumOptions? options = null, double[]? monitor = null, double[]? ramp = null)
    {
        Check(nameof(samples), samples ?? throw new ArgumentNullException(nameof(samples)));
        Check(nameof(monitor), monitor);
        Check(nameof(ramp), ramp);
        return Contest.Run(samples, Choices.From(options ?? new()), monitor, ramp);

        void Check(string name, double[]? values)
        {
            int bad = Array.FindIndex(values ?? [], value => double.IsNaN(value) || double.IsInfinity(value));
            if (bad >= 0)
            {
                throw new SettingsException(
                    name, Invariant($"{name}[{bad}] is {values![bad]}; allowed: finite numbers."));
            }

            if (values is not null && values.Length != samples.Length)
            {
                throw new SettingsException(
                    name,
                    Invariant($"{name} has {values.Length} values; allowed: {samples.Length}, one for each sample."));
            }
        }
    }
}
