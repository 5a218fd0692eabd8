using LockPlugin.Devices;
using LockPlugin.DigiLock.Rci;
using static System.FormattableString;

namespace LockPlugin.DigiLock;

/// <summary>Checks the software against the rig file, by queries alone.</summary>
internal sealed class Diagnosis(RciClient rci, Loops loops, DigiLockSettings settings, DriverContext context)
{
    public IReadOnlyList<Finding> Run()
    {
        Finding connection = Findings.Check("connection", Connection);
        if (!connection.Passed)
        {
            return [connection];
        }

        List<Finding> findings =
        [
            connection,
            Findings.Check("error_input", () => Label("pid2:input", settings.ErrorInput)),
            Findings.Check("piezo_output", () => Label("pid2:output", settings.PiezoOutput)),
            Findings.Check("scope_view", () => Label("display:view", settings.ScopeView)),
            Findings.Check("range", Range),
            Findings.Check("piezo loop", () => Gains("pid2", "gain", "integral")),
        ];
        if (settings.CurrentLoop)
        {
            findings.Add(Findings.Check("current_output", () => Label("pid1:output", settings.CurrentOutput)));
            findings.Add(Findings.Check("current loop", () => Gains("pid1", "gain")));
        }

        if (settings.AnalogLoop)
        {
            findings.Add(Findings.Check("analog loop", () => Gains("analog", "proportional")));
        }

        return findings;
    }

    private (bool, string) Connection()
    {
        string scan = rci.GetFlag("scan:enable") ? "on" : "off";
        return (
            true,
            $"{rci.Link.Name} says \"{rci.Link.Banner}\". It writes a half as 0{rci.Separator}5. Its scan is {scan}.");
    }

    // The layout of a list of labels is not documented, so only one with words in it counts against a label.
    private (bool, string) Label(string control, string label)
    {
        string allowed = rci.TryGet(control + ".range") ?? "";
        if (RciReply.Squeeze(allowed).Contains(RciReply.Squeeze(label)))
        {
            return (true, $"\"{label}\" is on offer.");
        }

        return allowed.Any(char.IsLetter)
            ? (false, $"\"{label}\" is not among: {RciReply.Excerpt(allowed)}.")
            : (true, $"The software does not list its choices, so \"{label}\" is checked when it is first set.");
    }

    private (bool, string) Range()
    {
        string output = rci.Get("offset:output");
        string[] ends = (rci.TryGet("offset:value.range") ?? "").Split(["..."], StringSplitOptions.None);
        if (context.ServoOnly || ends.Length != 2 || !RciReply.Same(output, settings.PiezoOutput))
        {
            return (true, $"Not checked. The offset control is on {RciReply.Excerpt(output)}.");
        }

        double[] volts = Array.ConvertAll(ends, end => rci.Parse("offset:value.range", end, RciNumber.Parse));
        LaserSettings laser = context.Laser;
        return (
            volts[0] <= laser.MinVolts && laser.MaxVolts <= volts[1],
            Invariant($"The offset is {rci.GetNumber("offset:value")} V and can go from {volts[0]} to {volts[1]} V, ")
            + Invariant($"which must include min_volts to max_volts ({laser.MinVolts} to {laser.MaxVolts} V)."));
    }

    private (bool, string) Gains(string controller, params string[] names)
    {
        double[] gains = Array.ConvertAll(names, name => rci.GetNumber($"{controller}:{name}"));
        string listed = string.Join(", ", names.Zip(gains, (name, gain) => Invariant($"{name} {gain}")));
        string detail = $"{controller} is {(loops.IsOn(controller) ? "on" : "off")}, with {listed}.";
        return gains.Contains(0)
            ? (false, $"{detail} It cannot lock with a gain of zero: tune it in the DigiLock software.")
            : (true, detail);
    }
}
