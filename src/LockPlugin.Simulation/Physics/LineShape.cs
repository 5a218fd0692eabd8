namespace LockPlugin.Simulation.Physics;

/// <summary>A narrow line of unit height, against detuning in half widths. A dispersive one rises through it.</summary>
internal sealed class LineShape
{
    private readonly SignalKind _signal;
    private readonly double _sideband;
    private readonly double _skew;
    private readonly double _scale = 1;

    /// <summary>Builds a shape.</summary>
    /// <param name="signal">The spectroscopy.</param>
    /// <param name="sideband">The modulation's reach, in half widths.</param>
    /// <param name="lobeRatio">The upper lobe over the lower one.</param>
    public LineShape(SignalKind signal, double sideband, double lobeRatio)
    {
        (_signal, _sideband) = (signal, sideband);
        if (signal == SignalKind.Sas)
        {
            Core = (-2, 2);
            return;
        }

        // Residual amplitude modulation adds an even part, which makes the lobes unequal and moves the zero.
        for (double step = 0.5; step > 1e-3; step /= 2)
        {
            _skew += At(Lobe(1)) > -lobeRatio * At(Lobe(-1)) ? -step : step;
        }

        Core = (Lobe(-1), Lobe(1));
        _scale = 2 / (At(Core.High) - At(Core.Low));
    }

    /// <summary>From lobe to lobe, or both flanks of a peak.</summary>
    public (double Low, double High) Core { get; }

    /// <summary>The slope where a servo would lock.</summary>
    public double Slope => _signal == SignalKind.Sas ? 0.5 : (At(0.1) - At(-0.1)) / 0.2;

    public double At(double x)
    {
        double square = x * x;
        if (_signal is SignalKind.Sas or SignalKind.Polarization)
        {
            return (_signal == SignalKind.Sas ? 1 : _scale * (x + _skew)) / (1 + square);
        }

        // The difference of two Lorentzians, one per sideband, over a common denominator.
        double sum = 1 + square + (_sideband * _sideband);
        return _scale * (x + _skew) / ((sum * sum) - (4 * square * _sideband * _sideband));
    }

    private double Lobe(int side)
    {
        double near = 0, far = 4 * side;
        while (Math.Abs(far - near) > 0.01)
        {
            double middle = (near + far) / 2;
            (near, far) = At(middle + 1e-4) > At(middle) ? (middle, far) : (near, middle);
        }

        return (near + far) / 2;
    }
}
