using LockPlugin.Devices;
using LockPlugin.DigiLock.Rci;

namespace LockPlugin.DigiLock;

/// <summary>
/// One DigiLock module. As a laser's separate servo it adds only a correction to the offset that the scanner holds,
/// so its own offset rests at zero.
/// </summary>
internal sealed class DigiLockDevice : IDevice, IScanner, IServo, IParkable, IErrorRecorder, IDiagnosable
{
    private const int FrameSamples = 1000;

    // One period of 50 Hz mains, and 1.2 of 60 Hz.
    private static readonly Timescale ReadingTimescale = Timescale.AtLeast(0.02);

    private readonly DriverContext _context;
    private readonly DigiLockSettings _settings;
    private readonly ActuatorLimits _limits;
    private readonly RciClient _rci;
    private readonly Scope _scope;
    private readonly Piezo _piezo;
    private readonly Loops _loops;
    private double? _scannerVolts;

    public DigiLockDevice(DriverContext context)
    {
        _context = context;
        _settings = new DigiLockSettings(context.Settings, context.ServoOnly);
        if (_settings.CurrentLoop && RciReply.Same(_settings.CurrentOutput, _settings.PiezoOutput))
        {
            throw new SettingsException("current_output", "current_output must differ from piezo_output.");
        }

        _limits = ActuatorLimits.Of(context.Laser);
        _rci = new RciClient(_settings, context);
        _scope = new Scope(_rci, _settings, context);
        _piezo = new Piezo(_rci, _scope, _settings, context);
        _loops = new Loops(_rci, _settings);
    }

    public string Resource => $"digilock:{_settings.Host}:{_settings.Port}";

    public ScanData Scan(double centerVolts, double spanVolts, CancellationToken cancellationToken)
    {
        _limits.RequireScan(centerVolts, spanVolts);
        _rci.Cancellation = cancellationToken;
        _loops.Open();
        return new(_piezo.Scan(centerVolts, spanVolts));
    }

    public void Park(double volts, CancellationToken cancellationToken)
    {
        _limits.Require(volts);
        _rci.Cancellation = cancellationToken;
        _loops.Open();
        _piezo.Move(_context.ServoOnly ? 0 : volts);
    }

    public void Engage(double offsetVolts, double setpointVolts, int slope, CancellationToken cancellationToken)
    {
        SetPoint.Require(setpointVolts);
        Park(offsetVolts, cancellationToken);

        // A separate servo's limits are also its record of the scanner's offset: see ScannerVolts.
        double rangeVolts = (_context.ServoOnly ? null : _context.Laser.ServoRangeVolts) ?? double.MaxValue;
        double downVolts = Math.Min(rangeVolts, offsetVolts - _limits.MinVolts) / _settings.CorrectionGain;
        double upVolts = Math.Min(rangeVolts, _limits.MaxVolts - offsetVolts) / _settings.CorrectionGain;
        _scannerVolts = offsetVolts;
        _loops.Close(setpointVolts, slope, (downVolts, upVolts));
    }

    public void SetSetpoint(double volts, CancellationToken cancellationToken)
    {
        SetPoint.Require(volts);
        _rci.Cancellation = cancellationToken;
        _loops.SetSetpoint(volts);
    }

    public ServoReading Read(CancellationToken cancellationToken)
    {
        _rci.Cancellation = cancellationToken;
        ScopeFrame frame = _scope.Take(ReadingTimescale);
        double actuatorVolts = ScannerVolts() + (_settings.CorrectionGain * frame.PiezoVolts.Average());
        return new(frame.ErrorVolts.Average(), actuatorVolts, LoopOpen: !_loops.AreOn());
    }

    public void Release(CancellationToken cancellationToken)
    {
        _rci.Cancellation = cancellationToken;
        _loops.Open();
        _piezo.StopScan();
        if (_context.ServoOnly)
        {
            _piezo.Move(0);
        }
    }

    public ErrorRecording RecordError(double sampleRateHz, int samples, CancellationToken cancellationToken)
    {
        // Frames have gaps between them, so one is the longest record.
        _rci.Cancellation = cancellationToken;
        ScopeFrame frame = _scope.Take(Timescale.AtLeast(FrameSamples / sampleRateHz));
        return new([.. frame.ErrorVolts.Take(samples)], frame.SampleRateHz);
    }

    public IReadOnlyList<Finding> Diagnose(CancellationToken cancellationToken)
    {
        _rci.Cancellation = cancellationToken;
        return new Diagnosis(_rci, _loops, _settings, _context).Run();
    }

    public void Dispose() => _rci.Dispose();

    // A process that adopts a lock was never told the scanner's offset, but PID 2's lower limit is the way from
    // there to min_volts.
    private double ScannerVolts() => _context.ServoOnly
        ? _scannerVolts ??= _limits.MinVolts - (_settings.CorrectionGain * _rci.GetNumber("pid2:limit:min"))
        : 0;
}
