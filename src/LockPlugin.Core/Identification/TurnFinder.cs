using LockPlugin.Identification.Peaks;

namespace LockPlugin.Identification;

/// <summary>Finds where a scan turns round: from its ramp, or else from the mirror images in the signal.</summary>
internal static class TurnFinder
{
    private const int MostRampBins = 4096;

    // A ramp has turned once it has come back by this share of its range, and by this many times its noise.
    private const double LeastReturn = 0.04, LeastReturnNoises = 8;

    // A ramp that turns more often than this is not a scan.
    private const double ShortestMeanPass = 64;

    // Hysteresis stretches a mirror image, and power and lag change its height, by up to these shares.
    private const double MostStretch = 0.12, MostHeightChange = 0.25;

    // Only peaks of this share of the tallest need a mirror image, and the second share of those may lack one.
    private const double NotableShare = 0.2, MostUnmatched = 0.18;

    /// <summary>The passes of a ramp. One that never turns may be a time axis, and so settles nothing.</summary>
    public static Sweep FromRamp(Channel ramp)
    {
        double binSamples = Math.Max(1, (double)ramp.Length / MostRampBins);
        double[] bins = ramp.Sums.Bins(binSamples);
        double leastReturn = Math.Max(LeastReturn, LeastReturnNoises * Math.Max(ramp.Noise, ramp.StepNoise));
        var turns = new List<double>();
        for (int bin = 1, extreme = 0, direction = 0; bin < bins.Length; bin++)
        {
            double change = bins[bin] - bins[extreme];
            if (change * direction > 0)
            {
                extreme = bin;
            }
            else if (Math.Abs(change) > leastReturn)
            {
                if (direction != 0)
                {
                    turns.Add((extreme + 0.5) * binSamples);
                }

                (extreme, direction) = (bin, Math.Sign(change));
            }
        }

        bool usable = turns.Count > 0 && turns.Count * ShortestMeanPass < ramp.Length;
        return new Sweep(ramp.Length, usable ? [.. turns] : [], usable);
    }

    /// <summary>The passes that peaks show by repeating in reverse. Other turns may remain.</summary>
    public static Sweep FromMirrors(PeakList found, int length)
    {
        double tallest = found.Peaks.Select(peak => peak.Size).DefaultIfEmpty().Max();
        Peak[] peaks =
            [.. found.Peaks.Where(peak => peak.Significance >= Peak.Certain && peak.Size > NotableShare * tallest)];
        int sign = found.Layer.Shape.IsDispersive ? -1 : 1;
        var turns = new List<double>();
        for (int left = 1; left < peaks.Length - 2; left++)
        {
            // The turn itself often looks like a peak.
            int right = IsMirror(peaks, left, left + 1, sign, length) ? left + 1
                : IsMirror(peaks, left, left + 2, sign, length) ? left + 2
                : 0;
            if (right > 0)
            {
                turns.Add((peaks[left].Position + peaks[right].Position) / 2);
                left = right - 1;
            }
        }

        return new Sweep(length, [.. turns], IsKnown: false);
    }

    /// <summary>Whether three or more peaks, in order, are their own mirror image.</summary>
    public static bool IsSymmetrical(Peak[] peaks, LineShape shape)
    {
        int last = peaks.Length - 1;
        return last >= 2 && Enumerable.Range(0, (last / 2) + 1).All(i => AreImages(
            peaks[i], peaks[last - i], (peaks[0].Position + peaks[last].Position) / 2, shape.IsDispersive ? -1 : 1));
    }

    // The two innermost pairs must match, and so must most peaks beyond them whose images would be in the record.
    private static bool IsMirror(Peak[] peaks, int left, int right, int sign, int length)
    {
        double turn = (peaks[left].Position + peaks[right].Position) / 2;
        if (right + 1 >= peaks.Length || !AreImages(peaks[left], peaks[right], turn, sign)
            || (right > left + 1 && Math.Abs(peaks[left + 1].Position - turn) > peaks[left + 1].Width)
            || !AreImages(peaks[left - 1], peaks[right + 1], turn, sign))
        {
            return false;
        }

        double room = (1 - MostStretch) * Math.Min(turn, length - turn);
        double reach = Math.Min(3 * (turn - peaks[left - 1].Position), room);
        Peak[] near = [.. peaks.Where(peak => Math.Abs(peak.Position - turn) < reach)];
        int unmatched = near.Count(peak => !peaks.Any(image => AreImages(peak, image, turn, sign)));
        return unmatched <= MostUnmatched * near.Length;
    }

    private static bool AreImages(Peak left, Peak right, double turn, int sign)
    {
        double before = turn - left.Position, after = right.Position - turn;
        return Math.Abs(before - after) < (MostStretch * Math.Abs(before)) + (left.Width / 4)
            && Math.Abs(left.Height - (sign * right.Height)) < MostHeightChange * Math.Max(left.Size, right.Size);
    }
}
