using LockPlugin.Atoms;

namespace LockPlugin.Simulation.Physics;

/// <summary>The spectrum of every manifold in the target's band, with its Doppler wells and a stray etalon.</summary>
internal sealed class VapourCell : ISpectrum
{
    public const double UsualPowerMilliwatts = 17.6;
    public const double RoomCelsius = 22;

    // Halving the usual power then costs 25.8% of the signal, as in the paper.
    private const double SaturationMilliwatts = 9.38;
    private const double DensityDoublingKelvin = 7.2;
    private const double DepthPerPopulation = 2;
    private const double MaxGainForFaintTarget = 4;

    // Lines fade out over this distance, as the velocity distribution makes them.
    private const double ReachMHz = 700;

    // The share of the absorption that the pump bleaches on the strongest line, and the monitor's full level.
    private const double Bleaching = 0.25;
    private const double MonitorFullVolts = 1;

    private readonly List<(double DetuningMHz, double Volts, double Hole)> _lines = [];
    private readonly List<(double DetuningMHz, double SigmaMHz, double Depth)> _wells = [];
    private readonly SignalKind _signal;
    private readonly double _sideband;
    private readonly double _backgroundVolts;
    private readonly double _targetVolts;
    private readonly (double Volts, double RadiansPerMHz, double Phase) _etalon;
    private LineShape _shape;

    public VapourCell(SpectralLine target, SignalKind signal, SimulationOptions options, Chance chance)
    {
        _signal = signal;
        _sideband = chance.Uniform(0.2, 0.6);
        _shape = new(signal, _sideband, chance.Unless(options.LobeRatio, 0.75, 1.35));
        double periodMHz = chance.Unless(options.EtalonPeriodMHz, 300, 900);
        _etalon = (options.EtalonVolts, 2 * Math.PI / periodMHz, chance.Uniform(0, 2 * Math.PI));

        // Beyond power broadening: stray fields and crossed beams, which the other methods suffer more from.
        double excess = signal == SignalKind.Mts ? chance.Uniform(0.95, 1.15) : chance.Uniform(1.1, 2);
        double saturation = options.PowerMilliwatts / SaturationMilliwatts;
        WidthMHz = target.Manifold.NaturalWidthMHz * Math.Sqrt(1 + saturation) * excess;
        double volts = options.SignalVolts * saturation / (1 + saturation)
            * (1 + (SaturationMilliwatts / UsualPowerMilliwatts));
        _backgroundVolts = volts * signal switch
        {
            SignalKind.Mts => chance.Uniform(-0.02, 0.02),
            SignalKind.Fm => chance.Uniform(0.4, 1.2),
            SignalKind.Polarization => chance.Uniform(-0.3, 0.3),
            _ => 3,
        };

        Dictionary<Manifold, double[]> heights = options.Lines.Band(target.Manifold.Band)
            .ToDictionary(manifold => manifold, manifold => LineHeights.Of(manifold, signal, chance));
        double unit = Math.Max(
            heights[target.Manifold].Max(Math.Abs),
            heights.Values.Max(group => group.Max(Math.Abs)) / MaxGainForFaintTarget);
        double density = Math.Pow(2, (options.CellCelsius - RoomCelsius) / DensityDoublingKelvin);
        foreach (KeyValuePair<Manifold, double[]> entry in heights)
        {
            double[] lineVolts = [.. entry.Value.Select(height => volts * height / unit)];
            double[] holes = signal == SignalKind.Sas ? entry.Value : LineHeights.Of(entry.Key, SignalKind.Sas, chance);
            Add(entry.Key, target, lineVolts, holes, density);
        }

        MainLinesMHz = [0, .. target.Manifold.Lines
            .Select((line, i) => (line.FrequencyMHz, Height: Math.Abs(heights[target.Manifold][i])))
            .OrderByDescending(line => line.Height).Take(3).Select(line => line.FrequencyMHz - target.FrequencyMHz)];
        double fullVolts = SignalVolts(0);
        PumpOn = false;
        _targetVolts = signal == SignalKind.Sas
            ? fullVolts - SignalVolts(0)
            : _lines.First(line => line.DetuningMHz == 0).Volts;
        PumpOn = true;
    }

    public double WidthMHz { get; }

    /// <summary>The detunings of the target and of its manifold's three strongest lines.</summary>
    public double[] MainLinesMHz { get; }

    /// <summary>Without the pump beam there are Doppler wells but no narrow lines.</summary>
    public bool PumpOn { get; set; } = true;

    public (double LowMHz, double HighMHz) TargetCore =>
        (_shape.Core.Low * WidthMHz / 2, _shape.Core.High * WidthMHz / 2);

    public void SetLobeRatio(double ratio) => _shape = new(_signal, _sideband, ratio);

    public double DesignVoltsPerMHz(double detuningMHz) =>
        Math.Max(1e-9, Math.Abs(_targetVolts)) * _shape.Slope / (WidthMHz / 2);

    public double StraightMHz(double detuningMHz)
    {
        double nearestMHz = 1 / _etalon.RadiansPerMHz;
        foreach ((double lineMHz, _, _) in _lines)
        {
            nearestMHz = Math.Min(nearestMHz, Math.Abs(detuningMHz - lineMHz));
        }

        return Math.Max(WidthMHz / 16, nearestMHz / 4);
    }

    public double SignalVolts(double detuningMHz)
    {
        double volts = _etalon.Volts * Math.Sin((_etalon.RadiansPerMHz * detuningMHz) + _etalon.Phase);
        if (_signal == SignalKind.Sas)
        {
            return volts + (_backgroundVolts * Transmission(detuningMHz));
        }

        double perHalfWidth = 2 / WidthMHz;
        foreach ((double lineMHz, double lineVolts, _) in _lines)
        {
            double fromLineMHz = detuningMHz - lineMHz;
            if (PumpOn && Math.Abs(fromLineMHz) < ReachMHz)
            {
                volts += lineVolts * _shape.At(fromLineMHz * perHalfWidth) * Fade(fromLineMHz);
            }
        }

        // A well has the opposite sign to the lines in it. Polarization sees the well, the others its derivative.
        (double depth, double slope) = Wells(detuningMHz);
        return volts + (_backgroundVolts * (_signal == SignalKind.Polarization ? depth : slope) / (1 + depth));
    }

    public double MonitorVolts(double detuningMHz) => MonitorFullVolts * Transmission(detuningMHz);

    private static double Fade(double fromLineMHz)
    {
        double inside = 1 - (fromLineMHz * fromLineMHz * (1 / (ReachMHz * ReachMHz)));
        return inside * inside;
    }

    private void Add(Manifold manifold, SpectralLine target, double[] lineVolts, double[] holes, double density)
    {
        // A warmer cell has more atoms to give signal, but also absorbs more of the light.
        double roomDepth = DepthPerPopulation * manifold.Population;
        double warmth = manifold.IsCustom ? 1 : density * Math.Exp(-0.7 * Math.Min(roomDepth, 0.6) * (density - 1));
        double deepestHole = holes.Max(Math.Abs);
        for (int i = 0; i < holes.Length; i++)
        {
            SpectralLine line = manifold.Lines[i];
            double detuningMHz = line.FrequencyMHz - target.FrequencyMHz;
            _lines.Add((detuningMHz, warmth * lineVolts[i], Bleaching * holes[i] / deepestHole));
            if (!line.IsCrossover && !manifold.IsCustom)
            {
                _wells.Add((detuningMHz, manifold.DopplerWidthMHz / 2.355, density * roomDepth * line.Strength));
            }
        }
    }

    private double Transmission(double detuningMHz)
    {
        double bleached = 0, perHalfWidth = 2 / WidthMHz;
        foreach ((double lineMHz, _, double hole) in _lines)
        {
            double fromLineMHz = detuningMHz - lineMHz, x = fromLineMHz * perHalfWidth;
            if (PumpOn && Math.Abs(fromLineMHz) < ReachMHz)
            {
                bleached += hole * Fade(fromLineMHz) / (1 + (x * x));
            }
        }

        // A user's reference has no Doppler width, so its lines stand on even absorption.
        return Math.Exp(-(_wells.Count > 0 ? Wells(detuningMHz).Depth : 1) * (1 - bleached));
    }

    private (double Depth, double Slope) Wells(double detuningMHz)
    {
        double depth = 0, slope = 0;
        foreach ((double wellMHz, double sigmaMHz, double wellDepth) in _wells)
        {
            if (Math.Abs(detuningMHz - wellMHz) < 5 * sigmaMHz)
            {
                double x = (detuningMHz - wellMHz) / sigmaMHz, part = wellDepth * Math.Exp(-x * x / 2);
                depth += part;
                slope -= part * x;
            }
        }

        return (depth, slope);
    }
}
