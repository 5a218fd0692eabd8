using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Takes the lines of about one width out of a channel, the tallest first, until only noise is left.</summary>
internal sealed class PeakFinder
{
    private const int MostRounds = 8, MostLines = 240;
    private const double ClusterGapWidths = 3.5;
    private const double ClosestWidths = 0.55, ClosestOppositeWidths = 0.9;

    // The share of a line's height that its misfit may leave beside it, and how far that reaches.
    private const double MisfitShare = 0.015, MisfitWidths = 2;
    private const double NoiseWindowWidths = 20;

    private readonly Layer _layer;
    private readonly double[] _rest;
    private readonly double _noise;
    private List<FittedLine> _lines = [];
    private double[] _heights;
    private double _polarity;

    /// <summary>Starts from the layer's own heights, and a first estimate of their noise.</summary>
    public PeakFinder(Layer layer, double[] heights, double heightNoise)
    {
        (_layer, _heights, _noise) = (layer, heights, heightNoise);
        _rest = (double[])layer.Bins.Clone();
        for (int round = 0, before = -1; round < MostRounds && _lines.Count > before; round++)
        {
            before = _lines.Count;
            AddLines();
            _polarity = _lines.Sum(line => line.Height * Math.Abs(line.Height));
            _noise = Math.Min(_noise, NoiseLeft());
        }
    }

    /// <summary>The fitted lines, and the faint bumps that remain.</summary>
    public PeakList Result()
    {
        double[] noise = LocalNoise(), doubt = Doubt(noise);
        var peaks = new List<Peak>();
        foreach (FittedLine line in _lines)
        {
            int bin = (int)Math.Round(line.Centre);
            double others = Misfit(line.Centre) - (MisfitShare * Math.Abs(line.Height));
            peaks.Add(ToPeak(line, noise[bin] * Math.Sqrt(Math.Max(1, _layer.Width / line.Width)), others));
        }

        peaks.AddRange(Bumps(doubt, Peak.Faint, 1.3).Select(
            bump => ToPeak(bump, noise[(int)Math.Round(bump.Centre)], Misfit(bump.Centre))));
        return new PeakList(
            _layer, [.. peaks.Where(peak => peak.Significance >= Peak.Faint).OrderBy(peak => peak.Position)],
            _rest, doubt);
    }

    private Peak ToPeak(FittedLine line, double noise, double misfit)
    {
        double width = line.Width * _layer.BinSamples, size = Math.Abs(line.Height);
        return new Peak(
            _layer.ToSample(line.Centre), width, _layer.Shape.ResonanceWidth(width, line.Compactness), line.Height,
            size / noise, size / Numbers.Hypot(noise, misfit));
    }

    private void AddLines()
    {
        double[] doubt = Doubt([.. Enumerable.Repeat(_noise, _rest.Length)]);
        List<FittedLine> added =
        [
            .. Bumps(doubt, Peak.Clear, ClusterGapWidths)
                .OrderByDescending(bump => Math.Abs(bump.Height)).Take(MostLines - _lines.Count),
        ];
        if (added.Count == 0)
        {
            return;
        }

        added.ForEach(line => line.AddTo(_rest, _layer.Shape, -1));
        _lines = [.. Clusters([.. _lines.Concat(added).OrderBy(line => line.Centre)])
            .SelectMany(cluster => cluster.Any(added.Contains) ? Refit(cluster) : cluster)
            .OrderBy(line => line.Centre)];
        _heights = _layer.Heights(_rest);
    }

    // White noise is measured far more exactly than the rest, so only an excess beyond chance is added to it.
    private double NoiseLeft()
    {
        double widths = _heights.Length / _layer.Width, white = Numbers.Square(_layer.WhiteNoise(_rest));
        double unfitted = Math.Max(0.4, 1 - (2 * _lines.Count / widths));
        double excess = (Numbers.Square(Robust.Sigma(_heights)) / unfitted) - (white * (1 + (2 / Math.Sqrt(widths))));
        return Math.Sqrt(white + Math.Max(0, excess));
    }

    // The extremes of what is left that are significant, clear of fitted lines, and the largest within a reach.
    private List<FittedLine> Bumps(double[] doubt, double leastSignificance, double reachWidths)
    {
        var bumps = new List<FittedLine>();
        for (int bin = 1; bin < _heights.Length - 1; bin++)
        {
            double height = _heights[bin], sign = height < 0 ? -1 : 1;
            if (sign * height < leastSignificance * doubt[bin])
            {
                continue;
            }

            double rise = sign * (height - _heights[bin - 1]), fall = sign * (height - _heights[bin + 1]);
            if (rise > 0 && fall >= 0)
            {
                var bump = new FittedLine(
                    height, bin + ((rise - fall) / (2 * (rise + fall))), _layer.Width, _layer.Shape.UsualCompactness);
                if (!_lines.Exists(line => TooClose(line, bump)))
                {
                    bumps.Add(bump);
                }
            }
        }

        return [.. bumps.Where((_, index) => IsLargest(bumps, index, reachWidths * _layer.Width))];
    }

    private bool IsLargest(List<FittedLine> bumps, int index, double reach)
    {
        for (int step = -1; step <= 1; step += 2)
        {
            for (int i = index + step; i >= 0 && i < bumps.Count; i += step)
            {
                if (Math.Abs(bumps[i].Centre - bumps[index].Centre) > reach)
                {
                    break;
                }

                if (Rank(bumps[i]) > Rank(bumps[index]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // A record's lines mostly share a sign, and the trough beside a blend can pass for an inverted line.
    private double Rank(FittedLine bump) => Math.Abs(bump.Height) * (_polarity * bump.Height < 0 ? 0.55 : 1);

    private bool TooClose(FittedLine a, FittedLine b) =>
        Math.Abs(a.Centre - b.Centre)
        < Math.Max(_layer.Width, 2) * (a.Height * b.Height > 0 ? ClosestWidths : ClosestOppositeWidths);

    private IEnumerable<FittedLine[]> Clusters(FittedLine[] lines)
    {
        for (int start = 0, end = 1; start < lines.Length; start = end++)
        {
            while (end < lines.Length && end - start < ClusterFit.MostLines
                && lines[end].Centre - lines[end - 1].Centre < ClusterGapWidths * _layer.Width)
            {
                end++;
            }

            yield return [.. lines.Skip(start).Take(end - start)];
        }
    }

    // Fits a cluster again, and drops the lines that the fit shows to be needless.
    private FittedLine[] Refit(FittedLine[] cluster)
    {
        Array.ForEach(cluster, line => line.AddTo(_rest, _layer.Shape, 1));
        for (int count = int.MaxValue; cluster.Length < count && cluster.Length > 0;)
        {
            count = cluster.Length;
            FittedLine[] fitted = ClusterFit.Refine(_layer, _rest, cluster, _noise);
            cluster = [.. fitted.Where(line => IsNeeded(line, fitted)).OrderBy(line => line.Centre)];
        }

        Array.ForEach(cluster, line => line.AddTo(_rest, _layer.Shape, -1));
        return cluster;
    }

    private bool IsNeeded(FittedLine line, FittedLine[] cluster) =>
        Math.Abs(line.Height) > Peak.Faint * Numbers.Hypot(_noise, cluster.Sum(other => Misfit(other, line.Centre)))
        && !cluster.Any(other => Math.Abs(other.Height) > Math.Abs(line.Height) && TooClose(line, other));

    private double Misfit(double bin) => _lines.Sum(line => Misfit(line, bin));

    private static double Misfit(FittedLine line, double bin) =>
        MisfitShare * Math.Abs(line.Height) / (1 + Numbers.Square((bin - line.Centre) / (MisfitWidths * line.Width)));

    // For each bin, how tall a bump noise and the misfit of fitted lines could make, as a standard deviation.
    private double[] Doubt(double[] noise)
    {
        var doubt = new double[noise.Length];
        foreach (FittedLine line in _lines)
        {
            double reach = 15 * MisfitWidths * line.Width;
            int last = Math.Min(doubt.Length - 1, (int)(line.Centre + reach));
            for (int bin = Math.Max(0, (int)(line.Centre - reach)); bin <= last; bin++)
            {
                doubt[bin] += Misfit(line, bin);
            }
        }

        for (int bin = 0; bin < doubt.Length; bin++)
        {
            doubt[bin] = Numbers.Hypot(doubt[bin], noise[bin]);
        }

        return doubt;
    }

    // Noise is often greater in places: on Doppler slopes, which turn frequency jitter into signal.
    private double[] LocalNoise()
    {
        var noise = new double[_heights.Length];
        double overall = NoiseLeft();
        int reach = (int)(NoiseWindowWidths * _layer.Width), block = reach / 2;
        for (int start = 0; start < noise.Length; start += block)
        {
            int from = Math.Max(0, Math.Min(start + (block / 2) - reach, noise.Length - (2 * reach)));
            double local = Math.Max(overall, 0.75 * Robust.Sigma(_heights, from, Math.Min(noise.Length, from + (2 * reach))));
            for (int bin = start; bin < Math.Min(noise.Length, start + block); bin++)
            {
                noise[bin] = local;
            }
        }

        return noise;
    }
}
