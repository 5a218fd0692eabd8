using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>Fits a Gaussian, or its derivative, on a straight baseline, over a grid of widths and centres.</summary>
internal sealed class WellFinder
{
    private const int Points = 24;

    // The fitted window, in widths: past both inflections, which tell a well from a parabola, but short of the next well.
    private const double WindowWidths = 1.6;
    private const double WidthStep = 1.1, CentreStepWidths = 0.05, FarthestCentreWidths = 0.45;
    private const double MostMisfit = 0.02;

    private static readonly double[] Level = Unit([.. Enumerable.Repeat(1.0, Points)]);
    private static readonly double[] Slope = Unit([.. Enumerable.Range(0, Points).Select(Abscissa)]);
    private static readonly double[] Bell = Template(_ => 1), BellSlope = Template(x => -x);

    private readonly RunningSum _sums;
    private readonly double[] _template, _pedestal = new double[Points];

    public WellFinder(double[] values, bool isDerivative)
    {
        _sums = new RunningSum(values);
        _template = isDerivative ? BellSlope : Bell;
    }

    /// <summary>The best well that holds a position, if any fits. A sign of 0 allows either.</summary>
    public DopplerWell? Around(double position, Stretch widths, int sign, double pedestalWidth)
    {
        DopplerWell? best = null;
        double least = double.MaxValue;
        for (double width = widths.Start; width <= Math.Min(widths.End, _sums.Length / WindowWidths); width *= WidthStep)
        {
            for (double off = -FarthestCentreWidths; off <= FarthestCentreWidths; off += CentreStepWidths)
            {
                double centre = position + (off * width), start = centre + 0.5 - (WindowWidths * width / 2);
                if (start >= 0 && start + (WindowWidths * width) <= _sums.Length)
                {
                    (double height, double misfit) = Fit(_sums.Bins(start, WindowWidths * width / Points, Points), -off, Math.Min(0.2, pedestalWidth / width));
                    if (misfit < MostMisfit && height * sign >= 0 && misfit / (height * height) < least)
                    {
                        (best, least) = (new DopplerWell(centre, width), misfit / (height * height));
                    }
                }
            }
        }

        return best;
    }

    // Collisions spread narrow lines into a pedestal, which is fitted too so that it cannot distort the well.
    private (double Height, double Misfit) Fit(double[] bins, double pedestalCentre, double pedestalWidth)
    {
        for (int i = 0; i < Points; i++)
        {
            double u = 2 * (Abscissa(i) - pedestalCentre) / pedestalWidth, lorentzian = 1 / (1 + (u * u));
            _pedestal[i] = _template == Bell ? lorentzian : u * lorentzian * lorentzian;
        }

        double binsAlong = Vectors.Dot(bins, _template), pedestalAlong = Vectors.Dot(_pedestal, _template);
        double shared = BeyondLine(bins, _pedestal) - (binsAlong * pedestalAlong);
        double pedestal = shared / (BeyondLine(_pedestal, _pedestal) - (pedestalAlong * pedestalAlong));
        double height = binsAlong - (pedestal * pedestalAlong);
        double left = BeyondLine(bins, bins) - (binsAlong * binsAlong) - (pedestal * shared);
        return (height, Math.Abs(height) > 1e-3 ? left / (height * height) : double.MaxValue);
    }

    // The sum of products, once a straight line is taken from each.
    private static double BeyondLine(double[] a, double[] b) =>
        Vectors.Dot(a, b) - (Vectors.Dot(a, Level) * Vectors.Dot(b, Level)) - (Vectors.Dot(a, Slope) * Vectors.Dot(b, Slope));

    private static double Abscissa(int point) => WindowWidths * (((point + 0.5) / Points) - 0.5);

    // Made orthogonal to a straight line, so that one product gives the fit.
    private static double[] Template(Func<double, double> factor)
    {
        double[] shape = [.. Enumerable.Range(0, Points).Select(Abscissa).Select(x => factor(x) * Math.Pow(16, -x * x))];
        double mean = shape.Average(), tilt = Vectors.Dot(shape, Slope);
        return Unit([.. shape.Select((value, i) => value - mean - (tilt * Slope[i]))]);
    }

    private static double[] Unit(double[] values)
    {
        double norm = Math.Sqrt(Vectors.Dot(values, values));
        return Array.ConvertAll(values, value => value / norm);
    }
}
