using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>Fits a Gaussian, or its derivative, on a straight baseline, over a grid of widths and centres.</summary>
internal sealed class WellFinder(double[] values, bool isDerivative)
{
    private const int Points = 24;

    // The fitted window, in widths: past both inflections, which tell a well from a parabola, but short of the next.
    private const double WindowWidths = 1.6;
    private const double WidthStep = 1.1, CentreStepWidths = 0.05;
    private const int CentreSteps = 9;

    // Collisions and blends pile narrow lines into a pedestal, which is fitted too so that it cannot distort the well.
    private const double PedestalWidths = 0.17;

    // The variance that a well may leave, over that which it explains.
    private const double MostMisfit = 0.02;

    private static readonly double[] Level = Unit(_ => 1), Slope = Unit(x => x);
    private static readonly (double[] Well, double[][] Pedestals) Bell = Shapes((_, bell) => bell, (_, line) => line);
    private static readonly (double[] Well, double[][] Pedestals) BellSlope =
        Shapes((x, bell) => -x * bell, (u, line) => u * line * line);

    private readonly RunningSum _sums = new(values);
    private readonly (double[] Well, double[][] Pedestals) _shapes = isDerivative ? BellSlope : Bell;
    private readonly double[] _bins = new double[Points];

    /// <summary>The best well that holds a position and is at least as tall as a height of the same sign.</summary>
    public DopplerWell? Around(double position, Stretch widths, double leastHeight)
    {
        DopplerWell? best = null;
        double least = double.MaxValue, widest = Math.Min(widths.End, _sums.Length / WindowWidths);
        for (double width = widths.Start; width <= widest; width *= WidthStep)
        {
            for (int step = -CentreSteps; step <= CentreSteps; step++)
            {
                double centre = position + (step * CentreStepWidths * width), window = WindowWidths * width;
                double start = centre + 0.5 - (window / 2);
                if (start < 0 || start + window > _sums.Length)
                {
                    continue;
                }

                // A piece of a well can fit as closely as the whole, so depth counts too.
                _sums.FillBins(_bins, start, window / Points);
                (double height, double misfit) = Fit(_shapes.Pedestals[CentreSteps + step]);
                if (height / leastHeight >= 1 && misfit < MostMisfit && misfit / (height * height) < least)
                {
                    (best, least) = (new DopplerWell(centre, width), misfit / (height * height));
                }
            }
        }

        return best;
    }

    // The pedestal is orthogonal to the baseline, so that two products give the fit.
    private (double Height, double Misfit) Fit(double[] pedestal)
    {
        double alongWell = Vectors.Dot(_bins, _shapes.Well), overlap = Vectors.Dot(pedestal, _shapes.Well);
        double beyondWell = Vectors.Dot(_bins, pedestal) - (alongWell * overlap);
        double pedestalHeight = beyondWell / (1 - (overlap * overlap)), height = alongWell - (pedestalHeight * overlap);
        double left = Vectors.Dot(_bins, _bins) - Numbers.Square(Vectors.Dot(_bins, Level))
            - Numbers.Square(Vectors.Dot(_bins, Slope)) - (alongWell * alongWell) - (pedestalHeight * beyondWell);
        return (height, left / (height * height));
    }

    private static (double[], double[][]) Shapes(
        Func<double, double, double> fromBell, Func<double, double, double> fromLorentzian)
    {
        double[] Pedestal(int step) => BeyondLine(x =>
        {
            double u = 2 * (x + (step * CentreStepWidths)) / PedestalWidths;
            return fromLorentzian(u, 1 / (1 + (u * u)));
        });

        return (
            BeyondLine(x => fromBell(x, Math.Pow(2, -4 * x * x))),
            [.. Enumerable.Range(-CentreSteps, (2 * CentreSteps) + 1).Select(Pedestal)]);
    }

    private static double[] BeyondLine(Func<double, double> shape)
    {
        double[] whole = Unit(shape);
        double level = Vectors.Dot(whole, Level), slope = Vectors.Dot(whole, Slope);
        return Unit([.. whole.Select((value, i) => value - (level * Level[i]) - (slope * Slope[i]))]);
    }

    private static double[] Unit(Func<double, double> shape) =>
        Unit([.. Enumerable.Range(0, Points).Select(point => shape(WindowWidths * (((point + 0.5) / Points) - 0.5)))]);

    private static double[] Unit(double[] shape)
    {
        double norm = Math.Sqrt(Vectors.Dot(shape, shape));
        return Array.ConvertAll(shape, value => value / norm);
    }
}
