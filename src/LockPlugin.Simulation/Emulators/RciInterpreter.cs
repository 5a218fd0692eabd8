using System.Globalization;

namespace LockPlugin.Simulation.Emulators;

/// <summary>Carries out the commands of the DigiLock's remote control interface on an emulated module.</summary>
internal sealed class RciInterpreter
{
    private const double SlowApplySeconds = 0.025;

    private static readonly (double Scale, string Letter)[] Suffixes =
        [(1e6, "M"), (1e3, "k"), (1, ""), (1e-3, "m"), (1e-6, "u"), (1e-9, "n")];

    private readonly EmulatedModule _module;
    private readonly ISet<Quirk> _quirks;
    private readonly Queue<(double Seconds, Control Control, double Value)> _waiting = new();

    public RciInterpreter(EmulatedModule module, ISet<Quirk> quirks)
    {
        (_module, _quirks) = (module, quirks);
        module.Panel.AddReading("messages waiting", () => (double)_waiting.Count);
        module.Panel.AddReading("commandlist", () => string.Join("\r\n", module.Panel.Names));
    }

    public void AdvanceTo(double seconds)
    {
        while (_waiting.Count > 0 && _waiting.Peek().Seconds <= seconds)
        {
            (double dueSeconds, Control control, double value) = _waiting.Dequeue();
            _module.AdvanceTo(dueSeconds);
            _module.Set(control, value);
        }

        _module.AdvanceTo(seconds);
    }

    /// <summary>The answer between echo and prompt, without its line end. Empty after a good set command.</summary>
    public string Execute(string command)
    {
        int equals = command.IndexOf('=');
        string? answer = equals >= 0 ? Set(command.Substring(0, equals).Trim(), command.Substring(equals + 1).Trim())
            : command.EndsWith("?", StringComparison.Ordinal) ? Query(command.Substring(0, command.Length - 1).Trim())
            : command.Length == 0 ? ""
            : null;
        return answer ?? Error("bad command", command);
    }

    private static string Error(string kind, string subject) => $"%% Error: {kind}-{subject}";

    private string? Query(string name)
    {
        string[] parts = name.Split('.');
        string? value = _module.Panel.Find(parts[0]) is not { } control || parts.Length > 2 ? null
            : parts.Length == 1 ? Show(control.Shown)
            : Control.Key(parts[1]) switch
            {
                "RANGE" when control.Labels is { } labels => string.Join(", ", labels),
                "RANGE" => control.Reading is null ? $"{Show(control.Min)} ... {Show(control.Max)}" : "",
                "HELP" => $"the emulated {control.Name}",
                _ => null,
            };
        return value is null ? null : $"{name}={value}";
    }

    private string? Set(string name, string text)
    {
        if (_module.Panel.Find(name) is not { } control)
        {
            return null;
        }

        if (control.Reading is not null)
        {
            return Error("read only command", name);
        }

        if (Parse(control, text) is not { } value)
        {
            return Error("bad parameter", name);
        }

        double allowed = control.Labels is null ? Math.Max(control.Min, Math.Min(control.Max, value)) : value;
        if (allowed != value && !_quirks.Contains(Quirk.SilentClipping))
        {
            return Error("value out of range", name);
        }

        _waiting.Enqueue(
            (_module.NowSeconds + (_quirks.Contains(Quirk.SlowApply) ? SlowApplySeconds : 0), control, allowed));
        AdvanceTo(_module.NowSeconds);
        return "";
    }

    private double? Parse(Control control, string text)
    {
        if (control.Labels is { } labels)
        {
            int index = Array.FindIndex(labels, label => Control.Key(label) == Control.Key(text));
            return index < 0 ? null : index;
        }

        string digits = _quirks.Contains(Quirk.DecimalCommas) ? text.Split('.')[0].Replace(',', '.') : text;
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && !double.IsNaN(number) ? number : null;
    }

    private string Show(object value)
    {
        string text = value switch
        {
            bool flag => flag ? "true" : "false",
            double number => Format(number),
            _ => (string)value,
        };
        return _quirks.Contains(Quirk.DecimalCommas) ? text.Replace('.', ',') : text;
    }

    private string Format(double number)
    {
        (double scale, string letter) = _quirks.Contains(Quirk.SiSuffixes)
            ? Suffixes.Where(suffix => Math.Abs(number) >= suffix.Scale).DefaultIfEmpty((1, "")).First()
            : (1, "");
        return (number / scale).ToString("0.######", CultureInfo.InvariantCulture) + letter;
    }
}
