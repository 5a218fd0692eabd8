namespace LockPlugin.Locking;

/// <summary>One call in progress: when it must stop, and what it has gathered for its result.</summary>
internal sealed class Call : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenRegistration callerLink;
    private readonly List<string> warnings = [];
    private readonly LaserSettings laser;
    private readonly IClock clock;
    private readonly double startSeconds;
    private readonly double timeoutSeconds;
    private readonly Action<Call, LockProgress> report;
    private int stopReason = -1;

    public Call(
        LaserSettings laser,
        IClock clock,
        LockRequest? request,
        Action<Call, LockProgress> report,
        CancellationToken caller)
    {
        timeoutSeconds = request?.TimeoutSeconds ?? laser.TimeoutSeconds;
        SettingsCheck.Timeout(timeoutSeconds);
        this.laser = laser;
        this.clock = clock;
        this.report = report;
        startSeconds = clock.NowSeconds;
        Proof = request?.Proof ?? laser.Proof;
        Token = stop.Token;
        callerLink = caller.Register(() => Stop(LockOutcome.Cancelled));
    }

    public CancellationToken Token { get; }

    public ProofKind Proof { get; }

    public double ElapsedSeconds => clock.NowSeconds - startSeconds;

    public List<ScanRecord> Traces { get; } = [];

    /// <summary>All scans asked for, with those that came back unusable.</summary>
    public int Scans { get; set; }

    /// <summary>The count of scans when the target was first identified.</summary>
    public int? SearchScans { get; set; }

    public bool ModeHop { get; set; }

    /// <summary>The latest proof.</summary>
    public Verdict? Verdict { get; set; }

    /// <summary>Asks the call to stop. The first reason given stands.</summary>
    public void Stop(LockOutcome reason)
    {
        if (Interlocked.CompareExchange(ref stopReason, (int)reason, -1) == -1)
        {
            stop.Cancel();
        }
    }

    /// <summary>Whether the call has been stopped, by its deadline if that has just passed.</summary>
    public bool MustStop()
    {
        if (ElapsedSeconds >= timeoutSeconds)
        {
            Stop(LockOutcome.TimedOut);
        }

        return Volatile.Read(ref stopReason) != -1;
    }

    public void Report(LockState state, string message, ScanRecord? scan = null) =>
        report(this, new LockProgress(laser.Name, state, message, scan));

    public void Warn(string warning)
    {
        lock (warnings)
        {
            if (!warnings.Contains(warning))
            {
                warnings.Add(warning);
            }
        }
    }

    public LockResult Result(LockOutcome outcome, string message) =>
        WithWarnings(new LockResult(laser.Name, laser.Target, outcome, message)
        {
            Scans = Scans,
            SearchScans = SearchScans ?? Scans,
            Seconds = ElapsedSeconds,
            ModeHop = ModeHop,
            Evidence = Verdict?.Evidence ?? [],
            ActuatorVolts = Verdict?.ActuatorVolts,
            SetpointVolts = Verdict?.SetpointVolts,
            Traces = [.. Traces],
        });

    /// <summary>The result of a call that was stopped; <paramref name="state"/> says how it left the laser.</summary>
    public LockResult Stopped(string state) => (LockOutcome)stopReason switch
    {
        LockOutcome.TimedOut => Result(
            LockOutcome.TimedOut, FormattableString.Invariant($"The deadline of {timeoutSeconds} s passed. {state}")),
        LockOutcome.Suspended => Result(LockOutcome.Suspended, $"The laser is suspended. {state}"),
        _ => Result(LockOutcome.Cancelled, $"The call was cancelled. {state}"),
    };

    public LockResult WithWarnings(LockResult result)
    {
        lock (warnings)
        {
            return warnings.Count == result.Warnings.Count ? result : result with { Warnings = [.. warnings] };
        }
    }

    // The token source stays alive: a hung command may still hold its token, and it owns no timer.
    public void Dispose() => callerLink.Dispose();
}
