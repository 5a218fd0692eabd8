using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>
/// Fits a few overlapping lines together on a smooth baseline, by Levenberg and Marquardt's method. Priors hold each
/// line's width and shape near the usual ones, so that weak and blended lines stay well determined.
/// </summary>
internal sealed class ClusterFit
{
    /// <summary>The most lines to fit together.</summary>
    public const int MostLines = 8;

    // A line this many times wider than its layer's is tried as several; each more must lower chi-squared this much.
    private const double SplitWidths = 1.7, SplitGain = 15;
    private const int PerLine = 6;
    private const int MostSteps = 12;

    // The fit ends once a step changes chi-squared by less than a constant plus a share of it.
    private const double LeastGain = 0.3, LeastGainShare = 0.005;
    private const double MarginWidths = 5;
    private const double LogWidthSigma = 0.2, CompactnessSigma = 0.4;
    private const double WidthRange = 2.2, MostCompactness = 1.6, MostSkewSigmas = 10, MostImbalance = 0.7;

    // No real line follows the model more closely than this share of its height.
    private const double ShapeError = 0.02;

    private readonly Layer _layer;
    private readonly FittedLine _usual;
    private readonly BaselineFilter _baseline;
    private readonly int _start;
    private readonly double _variance;
    private readonly double[] _data, _misfit, _filtered;
    private readonly double[][] _slopes, _matrix;

    private ClusterFit(Layer layer, double[] values, FittedLine[] lines, double heightNoise, FittedLine usual)
    {
        (_layer, _usual) = (layer, usual);
        double margin = MarginWidths * Math.Max(2, layer.Width);
        _start = Math.Max(0, (int)(lines[0].Centre - margin));
        _data = Vectors.Slice(values, _start, Math.Min(values.Length, (int)(lines[lines.Length - 1].Centre + margin)));
        _baseline = layer.BaselineFor(_data.Length);
        _variance = Numbers.Square(heightNoise / layer.NoiseGain)
            + Numbers.Square(ShapeError * lines.Max(line => Math.Abs(line.Height)));
        _misfit = new double[_data.Length];
        _filtered = new double[_data.Length];
        _slopes = new double[PerLine * MostLines][];
        _matrix = new double[_slopes.Length][];
    }

    /// <summary>The lines, given in order, moved to fit values from which all other lines have been taken.</summary>
    public static FittedLine[] Refine(
        Layer layer, double[] values, FittedLine[] lines, double heightNoise, FittedLine usual)
    {
        var fit = new ClusterFit(layer, values, lines, heightNoise, usual);
        (lines, double cost) = fit.Minimize(lines);
        FittedLine widest = lines.OrderBy(line => line.Width).Last();
        if (widest.Width < SplitWidths * layer.Width)
        {
            return lines;
        }

        FittedLine[] others = [.. lines.Where(line => line != widest)], parts = [.. fit.Shoulders(widest, others)];
        if (parts.Length < 2 || others.Length + parts.Length > MostLines)
        {
            return lines;
        }

        (FittedLine[] split, double splitCost) = fit.Minimize([.. others, .. parts]);
        return splitCost < cost - (SplitGain * (parts.Length - 1)) ? split : lines;
    }

    // The bumps that a finer wavelet shows on a wide line.
    private IEnumerable<FittedLine> Shoulders(FittedLine wide, FittedLine[] others)
    {
        double width = _layer.Width;
        var finer = new BaselineFilter(_data.Length, 2.5 * Math.Max(2, width));
        double[] detail = Vectors.Correlate(finer.Apply(_data), _layer.Shape.Kernel(width / 2));
        int sign = Math.Sign(wide.Height);
        for (int i = 1; i < detail.Length - 1; i++)
        {
            double centre = _start + i;
            if (sign * detail[i] > Math.Max(0, Math.Max(sign * detail[i - 1], sign * detail[i + 1]))
                && Math.Abs(centre - wide.Centre) < 1.1 * wide.Width
                && !others.Any(line => Math.Abs(line.Centre - centre) < width / 2))
            {
                yield return _usual with { Height = wide.Height / 2, Centre = centre };
            }
        }
    }

    private (FittedLine[] Lines, double Cost) Minimize(FittedLine[] lines)
    {
        for (int i = 0; i < PerLine * lines.Length; i++)
        {
            _slopes[i] ??= new double[_data.Length];
            _matrix[i] ??= new double[i + 1];
        }

        double cost = Evaluate(lines), damping = 0.003;
        for (int step = 0; step < MostSteps; step++)
        {
            FittedLine[] moved = Step(lines, damping);
            double gain = cost - Evaluate(moved);
            if (gain > 0)
            {
                (lines, cost, damping) = (moved, cost - gain, damping / 3);
            }
            else
            {
                damping = Math.Max(0.1, damping * 10);
                Evaluate(lines);
            }

            if (Math.Abs(gain) < LeastGain + (LeastGainShare * cost))
            {
                break;
            }
        }

        return (lines, cost);
    }

    // Returns chi-squared with the priors, and leaves the misfit and its derivatives ready for a step.
    private double Evaluate(FittedLine[] lines)
    {
        Array.Copy(_data, _misfit, _data.Length);
        double cost = 0;
        for (int k = 0; k < lines.Length; k++)
        {
            (double height, double centre, double width, double compactness, double skew, double imbalance) = lines[k];
            double[] byHeight = _slopes[PerLine * k], byCentre = _slopes[(PerLine * k) + 1];
            double[] byWidth = _slopes[(PerLine * k) + 2], byCompactness = _slopes[(PerLine * k) + 3];
            double[] bySkew = _slopes[(PerLine * k) + 4], byImbalance = _slopes[(PerLine * k) + 5];
            double perBin = 2 / width;
            for (int i = 0; i < _misfit.Length; i++)
            {
                double u = (_start + i - centre) * perBin;
                var shape = _layer.Shape.At(u, compactness, skew, imbalance);
                _misfit[i] -= height * shape.Value;
                byHeight[i] = shape.Value;
                byCentre[i] = -height * shape.ByU * perBin;
                byWidth[i] = -height * shape.ByU * u;
                byCompactness[i] = height * shape.ByCompactness;
                bySkew[i] = height * shape.BySkew;
                byImbalance[i] = height * shape.ByImbalance;
            }

            for (int parameter = 0; parameter < PerLine; parameter++)
            {
                (double offset, double sigma) = Prior(lines[k], parameter);
                cost += Numbers.Square(offset / sigma);
            }
        }

        return cost + (Vectors.Dot(_misfit, _baseline.Apply(_misfit, _filtered)) / _variance);
    }

    // Height and centre have no prior; their sigmas only keep a step finite.
    private (double Offset, double Sigma) Prior(FittedLine line, int parameter) => parameter switch
    {
        0 => (0, 1e3),
        1 => (0, _layer.Width),
        2 => (Math.Log(line.Width / _layer.Width), LogWidthSigma),
        3 => (line.Compactness - _usual.Compactness, CompactnessSigma),
        4 => (line.Skew - _usual.Skew, _layer.Shape.SkewSigma),
        _ => (line.Imbalance - _usual.Imbalance, _layer.Shape.SkewSigma / 2),
    };

    private FittedLine[] Step(FittedLine[] lines, double damping)
    {
        var change = new double[PerLine * lines.Length];
        for (int i = 0; i < change.Length; i++)
        {
            _baseline.Apply(_slopes[i], _filtered);
            for (int j = 0; j <= i; j++)
            {
                _matrix[i][j] = Vectors.Dot(_filtered, _slopes[j]);
            }

            (double offset, double sigma) = Prior(lines[i / PerLine], i % PerLine);
            double weight = _variance / (sigma * sigma);
            _matrix[i][i] = (_matrix[i][i] + weight) * (1 + damping);
            change[i] = Vectors.Dot(_filtered, _misfit) - (weight * offset);
        }

        return NormalEquations.Solve(_matrix, change) ? [.. lines.Select((line, k) => Moved(line, change, k))] : lines;
    }

    private FittedLine Moved(FittedLine line, double[] change, int k)
    {
        double width = line.Width * Math.Exp(Numbers.Clamp(change[(PerLine * k) + 2], -0.5, 0.5));
        double shift = Numbers.Clamp(change[(PerLine * k) + 1], -line.Width / 2, line.Width / 2);
        double mostSkew = MostSkewSigmas * _layer.Shape.SkewSigma;
        return new FittedLine(
            line.Height + change[PerLine * k],
            Numbers.Clamp(line.Centre + shift, _start, _start + _data.Length - 1),
            Numbers.Clamp(width, Math.Max(1, _layer.Width / WidthRange), _layer.Width * WidthRange),
            Numbers.Clamp(line.Compactness + change[(PerLine * k) + 3], 0, MostCompactness),
            Numbers.Clamp(line.Skew + change[(PerLine * k) + 4], -mostSkew, mostSkew),
            Numbers.Clamp(line.Imbalance + change[(PerLine * k) + 5], -MostImbalance, MostImbalance));
    }
}
