using LockPlugin.Atoms;
using LockPlugin.Devices;
using LockPlugin.Search;
using static System.FormattableString;

namespace LockPlugin.Paper;

/// <summary>
/// Algorithm 1 of Jiang et al., up to engaging the lock. docs/paper-method.md lists what it leaves open.
/// </summary>
internal sealed class PaperSearch : ILineSearch
{
    // The paper's fine grid and its kernel's length are 0.1 V and 1 V, on a laser with 1.07 V scans and 516 MHz/V.
    private const double FineStepsPerScan = 10.7;
    private const double KernelLengthMHz = 516;
    private const double NoiseVarianceVolts2 = 1e-3;
    private const int MostGridPoints = 100_000;

    private const string ManifoldName = "87Rb D2 F=2";
    private static readonly string[] LineNames = ["CO1,3", "CO2,3", "F'=3"];

    private readonly LaserSettings _laser;
    private readonly SpectralLine _target;
    private readonly PaperStrategy _strategy;
    private readonly Random _random;
    private readonly ScanPlan[] _grid;
    private readonly List<int> _unvisited = [];
    private GaussianProcess? _process;
    private int _asked;
    private int _scans;
    private (double Volts, double AtVolts) _peak;

    /// <summary>Starts a search.</summary>
    /// <param name="laser">Validated settings.</param>
    /// <param name="target">The line to find.</param>
    /// <param name="strategy">How to choose each scan.</param>
    /// <param name="gridStepVolts">The distance between scan centres. Null: the paper's fine grid.</param>
    /// <param name="random">Draws the first scan. Null: from the laser's seed.</param>
    /// <exception cref="SettingsException">The method cannot serve this laser.</exception>
    public PaperSearch(
        LaserSettings laser,
        SpectralLine target,
        PaperStrategy strategy = PaperStrategy.ExpectedImprovement,
        double? gridStepVolts = null,
        Random? random = null)
    {
        RequireSuitable(laser, target);
        (_laser, _target, _strategy, _random) = (laser, target, strategy, random ?? new Random(laser.Seed));
        double stepVolts = gridStepVolts ?? laser.ScanSpanVolts / FineStepsPerScan;
        double steps = Math.Max(0, laser.MaxVolts - laser.MinVolts - laser.ScanSpanVolts) / stepVolts;
        if (!(stepVolts > 0 && steps < MostGridPoints))
        {
            throw new ArgumentOutOfRangeException(
                nameof(gridStepVolts), Invariant($"{stepVolts} V is too small a step."));
        }

        // The last step is shortened, so that the top of the range is covered too.
        _grid = [.. Enumerable.Range(0, (int)Math.Ceiling(steps - 1e-6) + 1).Select(step =>
            new ScanPlan(laser.MinVolts + (laser.ScanSpanVolts / 2) + (step * stepVolts), laser.ScanSpanVolts)
                .Within(ActuatorLimits.Of(laser)))];
    }

    public bool WaitsOutRinging => false;

    /// <summary>Refuses what the paper's identifier was not made for.</summary>
    /// <exception cref="SettingsException">The signal, the target or the scan's width does not suit it.</exception>
    public static void RequireSuitable(LaserSettings laser, SpectralLine target)
    {
        const string Otherwise = "Method \"default\" has no such limit.";
        if (laser.Signal != SignalKind.Mts)
        {
            throw new SettingsException(
                "signal",
                $"signal is \"{WireNames.Of(laser.Signal)}\", but method \"paper\" relies on the line heights of "
                + $"modulation transfer; allowed: mts. {Otherwise}");
        }

        if (target.Manifold.Name != ManifoldName || !LineNames.Contains(target.Name))
        {
            throw new SettingsException(
                "target",
                $"target is \"{target}\", but method \"paper\" knows only {ManifoldName}; allowed: "
                + $"{string.Join("; ", LineNames)}. {Otherwise}");
        }

        double leastVolts = PaperIdentifier.WindowMHz / Math.Abs(laser.MhzPerVolt);
        if (laser.ScanSpanVolts < leastVolts)
        {
            throw new SettingsException(
                "scan_span_volts",
                Invariant($"scan_span_volts is {laser.ScanSpanVolts}, but method \"paper\" needs three lines ")
                + Invariant($"in one scan; allowed: at least {leastVolts:G3} ({PaperIdentifier.WindowMHz} MHz)."));
        }
    }

    /// <summary>The paper's identification with its chosen filters, less whatever fails the safeguard.</summary>
    public static PaperReading Read(double[] errorVolts, FrequencyAxis axis)
    {
        PaperReading reading = PaperIdentifier.Identify(errorVolts, axis, SplineFilters.Quadratic);
        return reading.Lines is { } lines && TripleGuard.Accepts(errorVolts, axis.MhzPerSample, lines)
            ? reading
            : reading with { Lines = null };
    }

    /// <summary>Does nothing: the paper uses its wavemeter only to judge the result.</summary>
    public void Hint(double volts, double frequencyMHz)
    {
    }

    public ScanPlan? Next()
    {
        // Ringing can spoil the one scan that held the lines, so a grid that is used up is searched afresh.
        if (_unvisited.Count == 0)
        {
            _unvisited.AddRange(Enumerable.Range(0, _grid.Length));
            _process = null;
        }

        _asked = _strategy == PaperStrategy.Gradual ? _unvisited[0]
            : _process is null ? _random.Next(_grid.Length)
            : MostPromising(_process);
        return _grid[_asked];
    }

    public Sighting Observe(ScanRecord scan)
    {
        var axis = FrequencyAxis.Rough(scan.VoltsPerSample * _laser.MhzPerVolt, _laser.TuningSign);
        PaperReading reading = Read(scan.ErrorVolts, axis);
        if (reading.Lines is { } lines)
        {
            return Name(scan, lines);
        }

        _scans++;
        _peak = reading.PeakVolts > _peak.Volts ? (reading.PeakVolts, scan.CenterVolts) : _peak;
        _unvisited.Remove(_asked);
        if (_strategy == PaperStrategy.ExpectedImprovement)
        {
            _process ??= new(
                [.. _grid.Select(plan => plan.CenterVolts * _laser.MhzPerVolt / KernelLengthMHz)], NoiseVarianceVolts2);
            _process.Observe(_asked, reading.PeakVolts);
        }

        return Sighting.Nothing;
    }

    public SearchFailure Explain()
    {
        string range = Invariant($"from min_volts ({_laser.MinVolts} V) to max_volts ({_laser.MaxVolts} V)");
        return _peak.Volts > PaperIdentifier.GateVolts
            ? new(
                LockOutcome.NotFound,
                Invariant($"None of {_scans} scans {range} showed the three lines of {ManifoldName}. ")
                + Invariant($"The largest signal was {_peak.Volts:F2} V, near {_peak.AtVolts:F2} V. ")
                + "Retune the laser, or try method \"default\".")
            : new(
                LockOutcome.NoSignal,
                Invariant($"None of {_scans} scans {range} passed the {PaperIdentifier.GateVolts} V gate of method ")
                + "\"paper\". Check the beams and the gain, retune the laser, or try method \"default\".");
    }

    private int MostPromising(GaussianProcess process)
    {
        (int best, double bestVolts) = (_unvisited[0], double.NegativeInfinity);
        foreach (int index in _unvisited)
        {
            double volts = process.ExpectedImprovement(index);
            (best, bestVolts) = volts > bestVolts ? (index, volts) : (best, bestVolts);
        }

        return best;
    }

    private Sighting Name(ScanRecord scan, LineTriple found)
    {
        SpectralLine[] lines = [.. _target.Manifold.Lines.Where(line => LineNames.Contains(line.Name))];
        double[] volts =
            [scan.VoltsAt(found.Weak.Sample), scan.VoltsAt(found.Middle.Sample), scan.VoltsAt(found.Strong.Sample)];
        return new(
            [.. lines.Select((line, i) => new NamedLine(line.FullName, volts[i]))],
            new TargetFix(
                volts[Array.IndexOf(lines, _target)],
                (lines[2].FrequencyMHz - lines[0].FrequencyMHz) / (volts[2] - volts[0]),
                found.Strong.WidthSamples * scan.VoltsPerSample));
    }
}
