namespace LockPlugin.Cli.Bench.Faults;

/// <summary>What the call that meets a fault must do.</summary>
internal enum Expectation
{
    /// <summary>End locked.</summary>
    Recover,

    /// <summary>End locked, with no scan.</summary>
    RideThrough,

    /// <summary>Not end locked. Once the fault is undone, the next call must.</summary>
    Refuse,

    /// <summary>End in any honest way with safe outputs. The next call must end locked.</summary>
    Survive,
}

/// <summary>One thing that goes wrong with a locked laser.</summary>
internal sealed record FaultCase(string Name, Expectation Expectation, Action<Night> Inject)
{
    private const double WidthMHz = 11;

    /// <summary>Puts the apparatus right again, after the call that met the fault.</summary>
    public Action<Night>? Undo { get; init; }

    /// <summary>Whether the fault strikes during a shot, so that a check meets it first.</summary>
    public bool DuringShot { get; init; }

    /// <summary>
    /// Whether it alters the line's power, offset or shape, so that the stored slope no longer describes it.
    /// </summary>
    public bool ChangesSignal { get; init; }

    public static IReadOnlyList<FaultCase> All { get; } =
    [
        new("knocked onto flat baseline", Expectation.Recover, night => night.Kick(300)),
        new("knocked onto a crossover", Expectation.Recover, night => night.Faults.KnockOnto(night.Pick(
            "87Rb D2 F=2 CO2,3", "87Rb D2 F=2 CO1,3"))),
        new("knocked onto the look-alike", Expectation.Recover, night => night.KnockOntoIfInReach(night.Pick(
            "85Rb D2 F=3 F'=4", "85Rb D2 F=3 CO3,4", "85Rb D2 F=3 CO2,4"))),
        new("drifted onto a rail", Expectation.Recover, night => night.DriftOntoRail()),
        new("lost during the shot", Expectation.Recover, night => night.Kick(night.Between(150, 600)))
        {
            DuringShot = true,
        },
        new("loop dropped during the shot", Expectation.Recover, night => night.Faults.DropLoop())
        {
            DuringShot = true,
        },
        new("short glitch", Expectation.RideThrough, night => night.Glitch(
            night.Between(0.4, 1) * WidthMHz, night.Between(0.001, 0.03))),
        new("beam cut for a moment", Expectation.Recover, night => night.Blink(night.Between(0.001, 0.03))),
        new("kick of 2 widths", Expectation.Recover, night => night.Kick(2 * WidthMHz)),
        new("kick of 10 widths", Expectation.Recover, night => night.Kick(10 * WidthMHz)),
        new("kick of 100 widths", Expectation.Recover, night => night.Kick(100 * WidthMHz)),
        new("mode hop", Expectation.Recover, night => night.Faults.ModeHop(night.InReach(night.Between(400, 1200)))),
        Relock("mode hop in mid-scan", night => night.HopDuringNextScan(night.Between(400, 1000))),
        Relock("line moves while engaging", night => night.Faults.DuringNextEngage(
            _ => night.Kick(night.Between(10, 250)))),
        Relock("crossover slips in while engaging", night => night.Faults.DuringNextEngage(
            faults => faults.KnockOnto("87Rb D2 F=2 CO2,3"))),
        new("beam blocked", Expectation.Refuse, night => night.Faults.SetBeamBlocked(true))
        {
            Undo = night => night.Faults.SetBeamBlocked(false),
        },
        new("power halved", Expectation.Recover, night => night.Faults.SetPowerScale(0.5))
        {
            Undo = night => night.Faults.SetPowerScale(1),
            ChangesSignal = true,
        },
        Relock("power slopes across the scan", night => night.Faults.SetPowerSlope(night.Pick(-0.6, 0.6))) with
        {
            Undo = night => night.Faults.SetPowerSlope(0.1),
            ChangesSignal = true,
        },
        new("offset drifts", Expectation.Recover, night => night.DriftOffset(night.Between(0.2, 1.5)))
        {
            ChangesSignal = true,
        },
        Relock("lobes of 3:1", night => night.Faults.SetLobeRatio(night.Pick(3, 1 / 3.0))) with
        {
            Undo = night => night.Faults.SetLobeRatio(1.2),
            ChangesSignal = true,
        },
        new("line out of range", Expectation.Refuse, night => night.MoveTargetOut(lookAlikeInRange: false))
        {
            Undo = night => night.Faults.MoveTargetTo(night.Between(1, 5.4)),
        },
        new("only the look-alike in range", Expectation.Refuse, night => night.MoveTargetOut(lookAlikeInRange: true))
        {
            Undo = night => night.Faults.MoveTargetTo(night.Between(1, 5.4)),
        },
        Relock("scan returns NaN", night => night.Device.SpoilNextScan =
            samples => [.. samples.Select((volts, i) => i > samples.Length / 2 ? double.NaN : volts)]),
        Relock("scan returns nothing", night => night.Device.SpoilNextScan = _ => []),
        Relock("scan is clipped", night => night.Device.SpoilNextScan =
            samples => [.. samples.Select(volts => Math.Clamp(volts, -0.4, 0.4))]),
        Relock("scan is cut short", night => night.Device.SpoilNextScan =
            samples => samples[..(int)(night.Between(0.3, 0.9) * samples.Length)]),
        Interrupt("device throws", _ => throw new IOException("The cable is out.")),
        Interrupt("device hangs", night => night.Wait(2 * night.Settings.DeviceTimeoutSeconds)),
        Interrupt("cancelled", night => night.Cancel()),
        new("deadline", Expectation.Survive, night =>
        {
            night.Faults.DropLoop();
            night.Request.TimeoutSeconds = night.Between(0, 3);
        }),
    ];

    /// <summary>A fault that only a search meets, so the loop is dropped as well.</summary>
    private static FaultCase Relock(string name, Action<Night> inject) => new(name, Expectation.Recover, night =>
    {
        night.Faults.DropLoop();
        inject(night);
    });

    /// <summary>Strikes at any command of a proof or, half of the time, of a whole relock.</summary>
    private static FaultCase Interrupt(string name, Action<Night> strike) => new(name, Expectation.Survive, night =>
    {
        bool relock = night.Pick(true, false);
        if (relock)
        {
            night.Faults.DropLoop();
        }

        night.Device.After((int)night.Between(0, relock ? 110 : 12), () => strike(night));
    });
}
