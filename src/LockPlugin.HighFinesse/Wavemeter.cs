using LockPlugin.Devices;
using static System.FormattableString;

namespace LockPlugin.HighFinesse;

/// <summary>One channel of a wavemeter. It only ever reads.</summary>
internal sealed class Wavemeter(DriverContext context) : IDevice, IWavemeter, IDiagnosable
{
    private const double MHzPerTHz = 1e6;
    private const double PollSeconds = 0.005;
    private const ushort Measuring = 2;

    // The library repeats its last result until it has another, and the next may have been under way already.
    private const int ChangesUntilFresh = 2;

    private readonly string? _libraryPath = context.Settings.Has("library")
        ? context.Settings.GetPath("library")
        : null;
    private readonly int _channel = context.Settings.GetInteger("channel", 1, 64, 1);
    private readonly double _offsetMHz = context.Settings.GetNumber("offset_mhz", -1e6, 1e6, 0);
    private readonly double _timeoutSeconds = context.Settings.GetNumber("timeout_seconds", 0.01, 20, 1);
    private WlmDataApi? _api;

    // The library is not known to be thread-safe, so all channels take turns.
    public string Resource => "highfinesse";

    private WlmDataApi Api => _api ??= WlmDataApi.Load(_libraryPath);

    public double? ReadFrequencyMHz(CancellationToken cancellationToken) => Measure(cancellationToken).FrequencyMHz;

    public IReadOnlyList<Finding> Diagnose(CancellationToken cancellationToken)
    {
        Finding connection = Findings.Check("connection", () =>
        {
            RequireProgram();
            return (true, Invariant($"A WS{Api.GetWLMVersion(0)} wavemeter, version {Api.GetWLMVersion(1)}, answers."));
        });
        return !connection.Passed ? [connection] :
        [
            connection,
            Findings.Check("channel", () =>
            {
                (double? frequencyMHz, string detail) = Measure(cancellationToken);
                return (frequencyMHz is not null, detail);
            }),
        ];
    }

    public void Dispose()
    {
    }

    private (double? FrequencyMHz, string Detail) Measure(CancellationToken cancellationToken)
    {
        RequireProgram();
        (double? frequencyTHz, string whyNone) = Api.GetOperationState(0) == Measuring
            ? AwaitFresh(cancellationToken)
            : (null, "It is not measuring. Press Start in its program.");
        double? frequencyMHz = (frequencyTHz * MHzPerTHz) + _offsetMHz;
        string detail = frequencyMHz is null
            ? Invariant($"Channel {_channel} has no reading. {whyNone}")
            : Invariant($"Channel {_channel} reads {frequencyMHz:0.0} MHz, with an offset of {_offsetMHz} MHz.");
        context.Trace(detail);
        return (frequencyMHz, detail);
    }

    private (double? FrequencyTHz, string WhyNone) AwaitFresh(CancellationToken cancellationToken)
    {
        double deadlineSeconds = context.Clock.NowSeconds + _timeoutSeconds;
        double last = Poll();
        for (int changes = 0; context.Clock.NowSeconds < deadlineSeconds;)
        {
            context.Clock.Sleep(PollSeconds, cancellationToken);
            double next = Poll();

            // In the library's other return mode, a result that was read already is replaced by a code.
            if (next != last && next is not (0 or -7))
            {
                last = next;
                if (++changes >= ChangesUntilFresh && last > 0)
                {
                    return (last, "");
                }
            }
        }

        return (null, last > 0
            ? "Its value does not update. Check that the switch uses this channel, or raise timeout_seconds."
            : MeasurementCode.Of(last).Meaning);
    }

    private double Poll()
    {
        double result = Api.GetFrequencyNum(_channel, 0);
        return result is not (> 0 and < double.PositiveInfinity) && MeasurementCode.Of(result) is { IsFault: true } code
            ? throw new DeviceException($"The HighFinesse wavemeter cannot read channel {_channel}. {code.Meaning}")
            : result;
    }

    private void RequireProgram()
    {
        if (Api.GetWLMCount(0) <= 0)
        {
            throw new DeviceException(
                "The HighFinesse wavemeter's program is not running, or its server cannot be reached. Start it.");
        }
    }
}
