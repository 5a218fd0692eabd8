namespace LockPlugin.Devices;

/// <summary>The feedback loop that holds the error signal at a set point.</summary>
public interface IServo
{
    /// <summary>Parks the actuator and closes the loop.</summary>
    /// <param name="offsetVolts">Where to park.</param>
    /// <param name="setpointVolts">The error-signal level to hold.</param>
    /// <param name="slope">+1 or -1: the sign of d(error)/d(actuator volts) on the line.</param>
    /// <param name="cancellationToken">Stops the command.</param>
    void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken);

    /// <summary>Moves the set point. It never closes an open loop, and is harmless on one.</summary>
    void SetSetpoint(double volts, CancellationToken cancellationToken);

    /// <summary>Takes a fresh reading and changes nothing.</summary>
    ServoReading Read(CancellationToken cancellationToken);

    /// <summary>Opens the loop. Harmless if it is open.</summary>
    void Release(CancellationToken cancellationToken);
}
