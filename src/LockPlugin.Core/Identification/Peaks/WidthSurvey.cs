using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Finds the widths at which a channel has lines, from its wavelet details over a ladder of scales.</summary>
internal sealed class WidthSurvey
{
    private const double Rung = 1.5;
    private const double NarrowestSamples = 1.5;
    private const double FewestWidthsInRecord = 7;
    private const double LeastSnr = 5;
    private const double RippleEvenness = 0.55;

    // A line's own width is where it is at least these shares of its height on the rungs either side.
    private const double OfWider = 0.75, OfNarrower = 0.9;

    // In a record of fewer widths than this, lines may fill most of it, and its median is no measure of noise.
    private const double WidthsToMeasureNoise = 70;

    // How much faster than white noise the unmeasured noise may grow from rung to rung.
    private const double NoiseReddening = 1.1;

    private readonly List<(Layer Layer, double[] Heights, double Noise)> _rungs = [];

    /// <summary>Surveys the widths in a range, in samples.</summary>
    public WidthSurvey(Channel channel, Stretch widths)
    {
        double widest = Math.Min(widths.End, channel.Length / FewestWidthsInRecord) * Rung;
        double narrowest = Math.Min(widths.Start, channel.Length / WidthsToMeasureNoise);

        // The rungs are the same whatever the range, so that a rough scale only ever leaves some out.
        for (double width = NarrowestSamples; width <= widest; width *= Rung)
        {
            if (width * Rung <= narrowest)
            {
                continue;
            }

            var layer = new Layer(channel, width);
            double[] heights = layer.Heights(layer.Bins);
            double noise = Robust.Sigma(heights);
            if (_rungs.Count > 0 && channel.Length < WidthsToMeasureNoise * width && !IsRipple(heights))
            {
                noise = Math.Min(noise, _rungs[_rungs.Count - 1].Noise * NoiseReddening / Math.Sqrt(Rung));
            }

            _rungs.Add((layer, heights, Math.Max(noise, layer.LeastNoise)));
        }
    }

    /// <summary>The peaks at each width at which some line is about as tall as at any, widest first.</summary>
    public IEnumerable<PeakList> Peaks(Func<double, bool> isWanted) =>
        from rung in Enumerable.Range(0, Math.Max(0, _rungs.Count - 1)).Reverse()
        where isWanted(_rungs[rung].Layer.WidthSamples) && HasLine(rung)
        let one = _rungs[rung]
        select new PeakFinder(one.Layer, one.Heights, one.Noise, Polarity(rung)).Result();

    // The troughs at the foot of a blend can be deeper than its lines are tall, but not when seen more coarsely.
    // A longer record has other lines to show the usual sign.
    private int Polarity(int rung)
    {
        Layer layer = _rungs[rung].Layer;
        return layer.Shape.IsDispersive || layer.Bins.Length > WidthsToMeasureNoise * layer.Width
            ? 0
            : Math.Sign(_rungs[Math.Min(rung + 2, _rungs.Count - 1)].Heights.Sum(height => height * height * height));
    }

    // Ripple and fringes are about as tall in every part of a record; lines are not.
    private static bool IsRipple(double[] heights)
    {
        var tallest = new double[5];
        for (int bin = 0; bin < heights.Length; bin++)
        {
            int part = bin * tallest.Length / heights.Length;
            tallest[part] = Math.Max(tallest[part], Math.Abs(heights[bin]));
        }

        return tallest.Min() > RippleEvenness * tallest.Max();
    }

    private bool HasLine(int rung)
    {
        (Layer layer, double[] heights, double noise) = _rungs[rung];
        for (int bin = (int)layer.Width; bin < heights.Length - layer.Width; bin++)
        {
            double height = Math.Abs(heights[bin]);
            if (height < LeastSnr * noise || height < Math.Abs(heights[bin - 1]) || height < Math.Abs(heights[bin + 1]))
            {
                continue;
            }

            double sample = layer.ToSample(bin), reach = 1.5 * layer.WidthSamples;
            if (height >= Tallest(rung, sample, reach) && height >= OfWider * Tallest(rung + 1, sample, reach)
                && (rung == 0 || height >= OfNarrower * Tallest(rung - 1, sample, reach)))
            {
                return true;
            }
        }

        return false;
    }

    // The greatest significant height near a sample.
    private double Tallest(int rung, double sample, double reach)
    {
        (Layer layer, double[] heights, double noise) = _rungs[rung];
        int last = Math.Min(heights.Length - 1, (int)layer.ToBin(sample + reach));
        double tallest = 0;
        for (int bin = Math.Max(0, (int)layer.ToBin(sample - reach)); bin <= last; bin++)
        {
            tallest = Math.Max(tallest, Math.Abs(heights[bin]));
        }

        return tallest >= LeastSnr * noise ? tallest : 0;
    }
}
