using LockPlugin.Devices;
using LockPlugin.DigiLock.Rci;
using static System.FormattableString;

namespace LockPlugin.DigiLock;

/// <summary>
/// Fresh frames from the software's scope. A query returns whatever is on the screen, with no time stamp, so a new
/// frame is known only by differing from the last, as noise makes sure that it does.
/// </summary>
internal sealed class Scope(RciClient rci, DigiLockSettings settings, DriverContext context)
{
    private const string Graph = "scope:graph";
    private const double PollSeconds = 0.02;

    // A person may rearrange the display between calls, but hardly within one burst of commands.
    private const double SetUpLastsSeconds = 2;

    // A frame that follows a fresh one this closely, with nothing set in between, is fresh too.
    private const double FreshLastsSeconds = 0.25;

    // A scan period, and one more to wait for its start.
    private const double TimescalesPerFrame = 4;

    private double _setUpSeconds = double.NegativeInfinity;
    private (double Seconds, long Changes) _lastFresh = (double.NegativeInfinity, 0);

    /// <summary>A frame that appeared during this call, and was begun after the last set command.</summary>
    public ScopeFrame Take(Timescale timescale)
    {
        SetUp();
        rci.Ensure("scope:timescale", timescale.Label);
        bool undisturbed = _lastFresh.Changes == rci.Changes
            && context.Clock.NowSeconds - _lastFresh.Seconds < FreshLastsSeconds;

        // The first new frame may have been under way already.
        string graph = rci.Get(Graph);
        for (int frame = undisturbed ? 0 : settings.DiscardFrames; frame >= 0; frame--)
        {
            graph = Next(graph, timescale);
        }

        _lastFresh = (context.Clock.NowSeconds, rci.Changes);
        return rci.Parse(Graph, graph, ScopeFrame.Parse);
    }

    private void SetUp()
    {
        if (context.Clock.NowSeconds - _setUpSeconds < SetUpLastsSeconds)
        {
            return;
        }

        rci.Ensure("display:view", settings.ScopeView);
        rci.Ensure("display:sampling", true);
        rci.Ensure("program:sample when hidden", true);
        rci.Ensure("scope:xymode", false);
        SetUpChannel("scope:ch1", settings.ErrorInput);
        SetUpChannel("scope:ch2", settings.PiezoOutput);
        _setUpSeconds = context.Clock.NowSeconds;
    }

    private void SetUpChannel(string channel, string signal)
    {
        rci.Ensure($"{channel}:channel", signal);
        rci.Ensure($"{channel}:show", true);

        // Averaging would mix old frames into new ones, and smoothing would blur narrow lines.
        rci.Ensure($"{channel}:average:enable", false);
        rci.Ensure($"{channel}:smooth:enable", false);
    }

    private string Next(string shown, Timescale timescale)
    {
        double patienceSeconds = settings.TimeoutSeconds + (TimescalesPerFrame * timescale.Seconds);
        double deadlineSeconds = context.Clock.NowSeconds + patienceSeconds;
        while (context.Clock.NowSeconds < deadlineSeconds)
        {
            rci.Wait(Math.Max(PollSeconds, timescale.Seconds / 2));
            string graph = rci.Get(Graph);
            if (graph.Length > 0 && graph != shown)
            {
                return graph;
            }
        }

        _setUpSeconds = double.NegativeInfinity;
        throw rci.Fault(
            Invariant($"showed no new scope graph for {patienceSeconds:0.##} s. Check that its scope is running and ")
            + $"that {settings.ErrorInput} is not overloaded.");
    }
}
