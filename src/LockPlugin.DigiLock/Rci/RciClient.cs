using LockPlugin.Devices;

namespace LockPlugin.DigiLock.Rci;

/// <summary>Typed queries, and settings that are read back. Every failure is a <see cref="DeviceException"/>.</summary>
internal sealed class RciClient(DigiLockSettings settings, DriverContext context) : IDisposable
{
    private const double PollSeconds = 0.01;

    // A read-back may be rounded to three digits, and to the converter's step.
    private const double ToleranceFraction = 0.005;
    private const double ToleranceVolts = 0.001;

    private static readonly string[] LikelyFractions =
        ["scan:frequency.range", "scope:ch1:mean", "scope:ch1:rms", "offset:value", "scan:amplitude", "scope:graph"];

    private char? _separator;

    public RciLink Link { get; } = new(settings, context);

    /// <summary>Cancels the device command under way. There is only ever one.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>How many set commands have been sent.</summary>
    public long Changes { get; private set; }

    /// <summary>Found before any number is sent: with the wrong one, the software may read 3.9 V as 3 V.</summary>
    public char Separator => _separator ??=
        LikelyFractions.Select(name => RciNumber.SeparatorIn(TryGet(name) ?? "")).FirstOrDefault(found => found != null)
        ?? throw Fault("shows no number with a fraction, so its decimal separator is unknown. Start its scope.");

    public DeviceException Fault(string what, Exception? cause = null) => new($"{Link.Name} {what}", cause);

    public void Wait(double seconds) => context.Clock.Sleep(seconds, Cancellation);

    /// <summary>A query's value, or null if the software refuses the query.</summary>
    public string? TryGet(string name) =>
        Link.Send(name + "?", Cancellation) is { Error: null } reply ? reply.Value : null;

    public string Get(string name) => Send(name + "?");

    public double GetNumber(string name) => Parse(name, Get(name), RciNumber.Parse);

    public bool GetFlag(string name) => Parse(name, Get(name), RciReply.ParseFlag);

    public T Parse<T>(string name, string value, Func<string, T> parse)
    {
        try
        {
            return parse(value);
        }
        catch (FormatException error)
        {
            throw Fault($"gave an unreadable {name}: {error.Message}.", error);
        }
    }

    public void Set(string name, double number)
    {
        double tolerance = ToleranceVolts + (ToleranceFraction * Math.Abs(number));
        Set(
            name,
            RciNumber.Format(number, Separator),
            read => Math.Abs(Parse(name, read, RciNumber.Parse) - number) <= tolerance);
    }

    /// <summary>Sets a switch, unless it is so already.</summary>
    public void Ensure(string name, bool flag) => Ensure(name, flag ? "true" : "false");

    /// <summary>Chooses a label, unless it is chosen already. Choosing an output anew might disturb it.</summary>
    public void Ensure(string name, string label)
    {
        if (!RciReply.Same(Get(name), label))
        {
            Set(name, label, read => RciReply.Same(read, label));
        }
    }

    public void Dispose() => Link.Dispose();

    // The prompt may come before the value is applied, and a bad value may be clipped or ignored in silence.
    private void Set(string name, string value, Func<string, bool> isApplied)
    {
        Changes++;
        Send($"{name}={value}");
        double deadlineSeconds = context.Clock.NowSeconds + settings.TimeoutSeconds;
        for (string read = Get(name); !isApplied(read); read = Get(name))
        {
            if (context.Clock.NowSeconds > deadlineSeconds)
            {
                throw Fault(
                    $"did not take {name}={value}: it reads back \"{RciReply.Excerpt(read)}\". {Allowed(name)}");
            }

            Wait(PollSeconds);
        }
    }

    private string Send(string command)
    {
        RciReply reply = Link.Send(command, Cancellation);
        if (reply.Error is null)
        {
            return reply.Value;
        }

        string advice = command.Contains('=')
            ? Allowed(command.Split('=')[0])
            : "Check that port is a module's own (60001 for the first), not the module server's (60000).";
        throw Fault($"refused \"{command}\" ({reply.Error}). {advice}");
    }

    private string Allowed(string name) =>
        TryGet(name + ".range") is { } range
            ? $"It allows {RciReply.Excerpt(range)}."
            : "It does not say what it allows.";
}
