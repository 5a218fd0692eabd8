using LockPlugin.DigiLock.Rci;

namespace LockPlugin.DigiLock;

/// <summary>
/// The controllers: PID 2 on the piezo, then PID 1 and the analog path on the current. The slow loop closes first and
/// opens last, so that a fast one never has to hold the line alone with its small range. Gains stay as they were tuned.
/// </summary>
internal sealed class Loops(RciClient rci, DigiLockSettings settings)
{
    private const string PiezoPid = "pid2";
    private const string CurrentPid = "pid1";
    private const string Analog = "analog";
    private const string Autolock = "autolock";

    /// <summary>The controllers that the rig file asks for, in closing order. Others may have other uses.</summary>
    public IEnumerable<string> InUse =>
        new[] { PiezoPid, settings.CurrentLoop ? CurrentPid : null, settings.AnalogLoop ? Analog : null }
            .OfType<string>();

    /// <summary>Whether every loop is switched on, which says nothing of whether it holds.</summary>
    public bool AreOn() => InUse.All(IsOn) || IsOn(Autolock);

    public bool IsOn(string controller) => rci.GetFlag(Switch(controller));

    /// <param name="setpointVolts">The error level to hold.</param>
    /// <param name="slope">The sign of the error's slope in a scan.</param>
    /// <param name="pullVolts">How far down and up PID 2 may take its output from the offset.</param>
    public void Close(double setpointVolts, int slope, (double Down, double Up) pullVolts)
    {
        // A PID that belongs to the autolock module ignores its own input and set point.
        rci.Ensure("autolock:enable", false);
        SetUpPid(PiezoPid, settings.PiezoOutput, pullVolts);
        rci.Ensure("pid2:limit:enable", true);
        SetDirection(PiezoPid, settings.PiezoSign, slope);
        if (settings.CurrentLoop)
        {
            SetUpPid(CurrentPid, settings.CurrentOutput, (settings.CurrentLimitVolts, settings.CurrentLimitVolts));
            rci.Ensure("pid1:limit enable", true);
            SetDirection(CurrentPid, settings.CurrentSign, slope);

            // Two true integrators on one error would wind up against each other.
            rci.Set("pid1:integral:cutoff:frequency", settings.CurrentCutoffHz);
            rci.Ensure("pid1:integral:cutoff:enable", true);
        }

        if (settings.AnalogLoop)
        {
            SetDirection(Analog, settings.AnalogSign, slope);
        }

        SetSetpoint(setpointVolts);
        foreach (string controller in InUse)
        {
            rci.Ensure(Switch(controller), true);
            rci.Wait(settings.EngageSeconds);
        }
    }

    public void SetSetpoint(double volts)
    {
        // A lock made by hand with the autolock module has one set point for all its controllers.
        foreach (string controller in IsOn(Autolock) ? [Autolock] : InUse.Where(name => name != Analog))
        {
            rci.Set($"{controller}:setpoint", volts);
        }
    }

    public void Open()
    {
        if (IsOn(Autolock))
        {
            SwitchOff(Autolock, "autolock");
        }

        foreach (string controller in InUse.Reverse().Where(IsOn))
        {
            SwitchOff(controller, "manual");
        }
    }

    private static string Switch(string controller) => $"{controller}:lock:enable";

    private void SwitchOff(string controller, string mode)
    {
        // The piezo keeps its correction, as offset, so that it does not jump. The current gives its own up, or
        // corrections would pile up from lock to lock.
        rci.Ensure($"{PiezoPid}:turnoff reset:{mode}", false);
        if (settings.CurrentLoop)
        {
            rci.Ensure($"{CurrentPid}:turnoff reset:{mode}", true);
        }

        rci.Ensure(Switch(controller), false);
    }

    private void SetUpPid(string pid, string output, (double Down, double Up) pullVolts)
    {
        rci.Ensure($"{pid}:input", settings.ErrorInput);
        rci.Ensure($"{pid}:output", output);
        rci.Ensure($"{pid}:lock:hold", false);

        // The relock sweep knows nothing of the slew limit, and stops at any line.
        rci.Ensure($"{pid}:relock:enable", false);
        rci.Set($"{pid}:limit:min", -Math.Max(0, pullVolts.Down - RciNumber.Resolution));
        rci.Set($"{pid}:limit:max", Math.Max(0, pullVolts.Up - RciNumber.Resolution));
    }

    private void SetDirection(string controller, Polarity sign, int slope)
    {
        rci.Ensure($"{controller}:sign", sign == Polarity.Positive);
        rci.Ensure($"{controller}:slope", slope > 0);
    }
}
