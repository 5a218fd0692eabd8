using LockPlugin.Atoms;
using LockPlugin.Identification;
using LockPlugin.Signals;

namespace LockPlugin.Search;

/// <summary>How well each hypothesis of a <see cref="Belief"/> explains an observation.</summary>
internal sealed class ScanLikelihood(
    Belief belief, LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band)
{
    // A line where one is predicted is this much likelier than a stray feature just there.
    private const double MatchOdds = 60;
    private const double NamedOdds = 1000;

    // On some apparatus a cycling line is all that shows of its manifold.
    private const double LoneChance = 0.2;

    // Within a scan, spacings are off by up to half a step of the tuning rates.
    private const double SpacingShare = 0.06;

    // Between scans, hysteresis and creep move every line, and curvature moves the distant ones.
    private const double ShiftShareOfSpan = 0.07;
    private const double DistanceShare = 0.08;

    private const int PlacesPerSpan = 200;
    private const int MostPlaces = 100_000;

    /// <summary>An empty stretch, a partial pattern and a named neighbour all count.</summary>
    public double[] OfScan(ScanRecord scan, IdentifyResult seen)
    {
        double[] featureVolts =
        [
            .. seen.Features.Select(feature => feature.Sample)
                .Concat(seen.Manifolds.SelectMany(match => match.Lines.Select(line => line.Sample))).Select(
                    scan.VoltsAt),
        ];
        double[] likelihoods = [.. Enumerable.Repeat(1.0, belief.Weights.Length)];
        foreach (Manifold manifold in band)
        {
            for (int row = 0; row < belief.MhzPerVolt.Length; row++)
            {
                Multiply(likelihoods, row, manifold, scan, featureVolts, seen);
            }
        }

        return likelihoods;
    }

    /// <summary>A wavemeter reading ties the target's voltage to the tuning rate. It may be of another laser.</summary>
    public double[] OfWavemeter(double volts, double frequencyMHz)
    {
        double awayMHz = target.FrequencyMHz - frequencyMHz;
        double sigmaMHz =
            laser.WavemeterToleranceMHz + (DistanceShare * Math.Abs(awayMHz)) + (belief.StepVolts * laser.MhzPerVolt);
        double[] likelihoods = new double[belief.Weights.Length];
        for (int i = 0; i < likelihoods.Length; i++)
        {
            double missMHz = ((belief.TargetVoltsOf(i) - volts) * belief.MhzPerVoltOf(i)) - awayMHz;
            likelihoods[i] = 1e-3 + Math.Exp(-missMHz * missMHz / (2 * sigmaMHz * sigmaMHz));
        }

        return likelihoods;
    }

    /// <summary>
    /// Scores every place for one manifold's landmark, then blurs by how well a hypothesis predicts it.
    /// </summary>
    private void Multiply(
        double[] likelihoods, int row, Manifold manifold, ScanRecord scan, double[] featureVolts, IdentifyResult seen)
    {
        double mhzPerVolt = belief.MhzPerVolt[row];
        SpectralLine landmark = Visibility.Landmark(manifold, laser.Signal);
        (double Volts, double Chance)[] lines = [.. manifold.Lines.Select(
            line => ((line.FrequencyMHz - landmark.FrequencyMHz) / mhzPerVolt, Visibility.Of(line, laser.Signal)))];
        (double Volts, double Chance)[] lone = [(0, Visibility.Of(landmark, laser.Signal))];
        double[] named =
        [
            .. from match in seen.Manifolds
               where match.Manifold == manifold && match.Direction * mhzPerVolt > 0
               let nearest = match.Lines.OrderBy(line => Math.Abs(line.Line.FrequencyMHz - landmark.FrequencyMHz))
                   .First()
               select scan.VoltsAt(nearest.Sample) + ((landmark.FrequencyMHz - nearest.Line.FrequencyMHz) / mhzPerVolt),
        ];

        double stepVolts = scan.SpanVolts / PlacesPerSpan;
        double firstVolts = scan.VoltsAt(0) - lines.Max(line => line.Volts);
        double extentVolts = lines.Max(line => line.Volts) - lines.Min(line => line.Volts);
        int places = (int)Math.Min(MostPlaces, (scan.SpanVolts + extentVolts) / stepVolts);
        double shows = Visibility.Of(manifold, target);

        // Running sums of the odds minus 1, so that a blur is a subtraction and places beyond the ends count as 1.
        double[] sums = new double[places + 1];
        for (int place = 0; place < places; place++)
        {
            double volts = firstVolts + (place * stepVolts);
            double odds = Odds(volts, lines, scan, featureVolts, 2 * stepVolts);
            if (Visibility.Dominates(landmark, laser.Signal))
            {
                odds += LoneChance * (Odds(volts, lone, scan, featureVolts, 2 * stepVolts) - odds);
            }

            foreach (double namedVolts in named)
            {
                odds *= Math.Abs(namedVolts - volts) < 4 * stepVolts ? NamedOdds : 1;
            }

            sums[place + 1] = sums[place] + (shows * (odds - 1));
        }

        double awayVolts = (landmark.FrequencyMHz - target.FrequencyMHz) / mhzPerVolt;
        double shiftVolts = (ShiftShareOfSpan * scan.SpanVolts) + (DistanceShare * Math.Abs(awayVolts));
        double blur = (shiftVolts + (belief.StepVolts / 2)) / stepVolts;
        double SumTo(double place) => sums[(int)Numbers.Clamp(Math.Round(place), 0, places)];
        for (int column = 0; column < belief.Columns; column++)
        {
            double place = (belief.VoltsAt(column) + awayVolts - firstVolts) / stepVolts;
            if (place > -blur && place < places + blur)
            {
                // The floor absorbs the rounding of sums that span many orders of magnitude.
                likelihoods[(row * belief.Columns) + column] *=
                    Math.Max(1 - shows, 1 + ((SumTo(place + blur) - SumTo(place - blur)) / (2 * blur)));
            }
        }
    }

    private static double Odds(
        double landmarkVolts, (double Volts, double Chance)[] lines, ScanRecord scan, double[] featureVolts,
        double slackVolts)
    {
        double odds = 1;
        foreach ((double offsetVolts, double chance) in lines)
        {
            double volts = landmarkVolts + offsetVolts;
            double toleranceVolts = slackVolts + (SpacingShare * Math.Abs(offsetVolts));
            bool matched = false;
            foreach (double feature in featureVolts)
            {
                matched |= Math.Abs(feature - volts) < toleranceVolts;
            }

            bool inside = Math.Abs(volts - scan.CenterVolts) < (scan.SpanVolts / 2) - (2 * slackVolts);
            odds *= matched ? chance * MatchOdds * slackVolts / toleranceVolts : inside ? 1 - chance : 1;
        }

        // Many features, as from an etalon, match anything by chance.
        return Math.Min(odds, 1e7);
    }
}
