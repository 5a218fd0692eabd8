using LockPlugin.Signals;

namespace LockPlugin.Identification.Peaks;

/// <summary>Takes the lines of about one width out of a channel, the tallest first, until only noise is left.</summary>
internal sealed class PeakFinder
{
    private const int MostRounds = 8, MostLines = 240;
    private const double ClusterGapWidths = 3.5;
    private const double ClosestWidths = 0.55, ClosestOppositeWidths = 0.9;

    // Faint bumps closer than this many widths are one bump and its side lobe.
    private const double FaintGapWidths = 1.3;

    // A record's lines mostly share a sign, and the trough beside a blend can pass for an inverted line.
    private const double InvertedRank = 0.55;
    private const double ShapeSnr = 50;

    private readonly Layer _layer;
    private readonly Doubt _doubt;
    private readonly double[] _rest;
    private readonly double _noise;
    private List<FittedLine> _lines = [];
    private double[] _heights;
    private double _polarity;
    private FittedLine _usual;

    /// <summary>Starts from the layer's own heights, and first guesses at their noise and usual sign.</summary>
    public PeakFinder(Layer layer, double[] heights, double heightNoise, int polarity)
    {
        (_layer, _heights, _noise, _polarity) = (layer, heights, heightNoise, polarity);
        _usual = new FittedLine(0, 0, layer.Width, layer.Shape.UsualCompactness);
        _doubt = new Doubt(layer);
        _rest = (double[])layer.Bins.Clone();
        for (int round = 0, before = -1; round < MostRounds && _lines.Count > before; round++)
        {
            before = _lines.Count;
            AddLines();
            _polarity = _lines.Sum(line => line.Height * Math.Abs(line.Height));
            _noise = Math.Min(_noise, NoiseLeft());
        }

        ShareLopsidedness();
    }

    /// <summary>The fitted lines, and the faint bumps that remain.</summary>
    public PeakList Result()
    {
        double[] noise = LayerNoise.Local(_layer, _heights, NoiseLeft()), doubt = _doubt.With(_lines, noise);
        IEnumerable<Peak> peaks =
            from line in _lines.Concat(Bumps(doubt, Peak.Faint, FaintGapWidths))
            let peak = ToPeak(line, noise[Numbers.Clamp((int)Math.Round(line.Centre), 0, noise.Length - 1)])
            where peak.Significance >= Peak.Faint
            orderby peak.Position
            select peak;
        return new PeakList(_layer, [.. peaks], _rest, doubt);
    }

    private Peak ToPeak(FittedLine line, double layerNoise)
    {
        double noise = layerNoise * Math.Sqrt(Math.Max(1, _layer.Width / line.Width));
        double misfit = _doubt.At(_lines.Where(other => other.Centre != line.Centre), line.Centre);
        double width = line.Width * _layer.BinSamples, size = Math.Abs(line.Height);
        return new Peak(
            _layer.ToSample(line.Centre), width, _layer.Shape.ResonanceWidth(width, line.Compactness), line.Height,
            size / noise, size / Numbers.Hypot(noise, misfit));
    }

    private void AddLines()
    {
        double[] doubt = _doubt.With(_lines, [.. Enumerable.Repeat(_noise, _rest.Length)]);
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
        _lines.AddRange(added);
        RefitClusters(added.Contains);
    }

    // The demodulator skews all lines alike. A tall, lone one shows how, and that helps to place the rest.
    private void ShareLopsidedness()
    {
        FittedLine tallest = _lines.OrderBy(line => Math.Abs(line.Height)).LastOrDefault();
        if (_layer.Shape.IsAlikeInAllLines && Math.Abs(tallest.Height) > ShapeSnr * _noise
            && Math.Abs(tallest.Skew) + Math.Abs(tallest.Imbalance) > _layer.Shape.SkewSigma
            && _lines.Count(line => Math.Abs(line.Centre - tallest.Centre) < ClusterGapWidths * _layer.Width) == 1)
        {
            _usual = tallest with { Width = _layer.Width };
            RefitClusters(_ => true);
        }
    }

    private void RefitClusters(Func<FittedLine, bool> holding)
    {
        _lines =
        [
            .. Clusters([.. _lines.OrderBy(line => line.Centre)])
                .SelectMany(cluster => cluster.Any(holding) ? Refit(cluster) : cluster),
        ];
        _heights = _layer.Heights(_rest);
    }

    private double NoiseLeft() => LayerNoise.Overall(_layer, _rest, _heights, _lines.Count);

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
                double centre = bin + ((rise - fall) / (2 * (rise + fall)));
                var bump = _usual with { Height = height, Centre = centre };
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

    private double Rank(FittedLine bump) => Math.Abs(bump.Height) * (_polarity * bump.Height < 0 ? InvertedRank : 1);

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
            FittedLine[] fitted = ClusterFit.Refine(_layer, _rest, cluster, _noise, _usual);
            cluster = [.. fitted.Where(line => IsNeeded(line, fitted)).OrderBy(line => line.Centre)];
        }

        Array.ForEach(cluster, line => line.AddTo(_rest, _layer.Shape, -1));
        return cluster;
    }

    private bool IsNeeded(FittedLine line, FittedLine[] cluster) =>
        Math.Abs(line.Height) > Peak.Faint * Numbers.Hypot(_noise, Doubt.Beside(cluster, line.Centre))
        && !cluster.Any(other => Math.Abs(other.Height) > Math.Abs(line.Height) && TooClose(line, other));
}
