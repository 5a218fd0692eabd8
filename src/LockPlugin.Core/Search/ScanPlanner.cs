using LockPlugin.Atoms;
using LockPlugin.Signals;

namespace LockPlugin.Search;

/// <summary>
/// Chooses the scan that should bring the lock soonest, and knows when every hypothesis has had its look.
/// </summary>
internal sealed class ScanPlanner
{
    private const int Centers = 256;

    // A scan that shows some line, but not the target's pattern, leaves about one more to take, where an empty
    // scan leaves two or three.
    private const double WorthOfALandmark = 0.55;

    // The scans, zoom, engage and proof that are still to come: the time against which piezo travel is weighed.
    private const double RemainingSeconds = 3;

    // A second look covers a spoiled scan. Where the scans say that the target is, noise gets more chances.
    private const int Looks = 2;
    private const int LooksAtFavourite = 5;

    private readonly Belief _belief;
    private readonly LaserSettings _laser;
    private readonly double _halfSpanVolts;
    private readonly double _firstCenterVolts;
    private readonly double _centerStepVolts;
    private readonly (double LowMHz, double HighMHz) _pattern;
    private readonly double[] _landmarksMHz;
    private readonly byte[] _looks;
    private readonly List<double> _scannedVolts = [];

    public ScanPlanner(Belief belief, LaserSettings laser, SpectralLine target, IReadOnlyList<Manifold> band)
    {
        _belief = belief;
        _laser = laser;
        _halfSpanVolts = laser.ScanSpanVolts / 2;
        _firstCenterVolts = laser.MinVolts + _halfSpanVolts;
        _centerStepVolts =
            Math.Max(1e-9 * _halfSpanVolts, laser.MaxVolts - _halfSpanVolts - _firstCenterVolts) / (Centers - 1);
        _pattern = Visibility.Pattern(target, laser.Signal, 0.62 * laser.ScanSpanVolts * laser.MhzPerVolt);
        _landmarksMHz = [.. band.Where(manifold => manifold == target.Manifold || Visibility.Of(manifold, target) > 0.5)
            .Select(manifold => Visibility.Landmark(manifold, laser.Signal).FrequencyMHz - target.FrequencyMHz)];
        _looks = new byte[belief.Weights.Length];
    }

    /// <summary>Whether the scans have pointed somewhere, as opposed to only ruling stretches out.</summary>
    public bool Narrowed { get; set; }

    /// <summary>The best scan, or null if there is nothing left to look at.</summary>
    public ScanPlan? Next()
    {
        double[] steps = new double[Centers + 1];
        double favourite = _belief.Weights.Max() / 4;
        double open = 0;
        for (int i = 0; i < _looks.Length; i++)
        {
            double weight = _belief.Weights[i];
            if (!TryPattern(i, out double lowVolts, out double highVolts)
                || _looks[i] >= (weight > favourite && _looks[i] > 0 && Narrowed ? LooksAtFavourite : Looks))
            {
                continue;
            }

            // Three nested windows make a hill of the plateau, so the pattern lands in the middle of the scan.
            open += weight;
            Cover(steps, lowVolts, highVolts, 0.02, 0.6 * weight);
            Cover(steps, lowVolts, highVolts, 0.1, 0.3 * weight);
            Cover(steps, lowVolts, highVolts, 0.2, 0.1 * weight);
            foreach (double landmarkMHz in _landmarksMHz)
            {
                double volts = _belief.TargetVoltsOf(i) + (landmarkMHz / _belief.MhzPerVoltOf(i));
                if (volts > _laser.MinVolts && volts < _laser.MaxVolts && !WasScanned(volts))
                {
                    bool own = volts >= lowVolts && volts <= highVolts;
                    Cover(steps, volts, volts, 0.02, WorthOfALandmark * weight);
                    Cover(steps, lowVolts, highVolts, 0.02, own ? -WorthOfALandmark * weight : 0);
                }
            }
        }

        return Best(steps, open);
    }

    /// <summary>The best unscanned place to see another manifold, if a line at that voltage is the target.</summary>
    public ScanPlan? NextLandmark(double targetVolts)
    {
        double[] steps = new double[Centers + 1];
        double open = 0;
        for (int row = 0; row < _belief.MhzPerVolt.Length; row++)
        {
            double rate = _belief.MhzPerVolt[row];
            double weight = _belief.Weights.Skip(row * _belief.Columns).Take(_belief.Columns).Sum();
            foreach (double volts in _landmarksMHz.Select(mhz => targetVolts + (mhz / rate))
                .Where(volts => weight > 1e-3 && volts > _laser.MinVolts && volts < _laser.MaxVolts && !WasScanned(
                    volts)))
            {
                open += weight;
                Cover(steps, volts, volts, 0.02, weight);
                Cover(steps, volts, volts, 0.3, weight);
            }
        }

        return Best(steps, open);
    }

    public void NoteScan(double centerVolts)
    {
        _scannedVolts.Add(centerVolts);
        int center = (int)Math.Round((centerVolts - _firstCenterVolts) / _centerStepVolts);
        for (int i = 0; i < _looks.Length; i++)
        {
            if (TryPattern(i, out double lowVolts, out double highVolts) && _looks[i] < byte.MaxValue
                && Window(lowVolts, highVolts, 0.02) is var (from, to) && center >= from && center <= to)
            {
                _looks[i]++;
            }
        }
    }

    /// <summary>
    /// Whether most of the belief that the target is near a voltage has had its pattern inside a scan.
    /// </summary>
    public bool HasLookedAt(double volts)
    {
        double balance = 0;
        for (int i = 0; i < _looks.Length; i++)
        {
            bool near = Math.Abs(_belief.TargetVoltsOf(i) - volts) < _halfSpanVolts / 3;
            balance += !near ? 0 : _looks[i] > 0 ? _belief.Weights[i] : -4 * _belief.Weights[i];
        }

        return balance > 0;
    }

    /// <summary>After a jump, no scan says anything about where the lines are now.</summary>
    public void Forget()
    {
        Array.Clear(_looks, 0, _looks.Length);
        _scannedVolts.Clear();
    }

    private bool WasScanned(double volts)
    {
        foreach (double centerVolts in _scannedVolts)
        {
            if (Math.Abs(volts - centerVolts) < _halfSpanVolts)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where a hypothesis puts the target's pattern; false if it puts the target out of range.</summary>
    private bool TryPattern(int index, out double lowVolts, out double highVolts)
    {
        double volts = _belief.TargetVoltsOf(index);
        double rate = _belief.MhzPerVoltOf(index);
        lowVolts = volts + ((rate > 0 ? _pattern.LowMHz : _pattern.HighMHz) / rate);
        highVolts = volts + ((rate > 0 ? _pattern.HighMHz : _pattern.LowMHz) / rate);
        return volts >= _laser.MinVolts && volts <= _laser.MaxVolts;
    }

    /// <summary>
    /// The centres whose scans hold a stretch with a margin, as far as the limits let any scan do so.
    /// </summary>
    private (int From, int To) Window(double lowVolts, double highVolts, double marginShare)
    {
        double reachVolts = _halfSpanVolts * (1 - (2 * marginShare));
        double from = Math.Ceiling((highVolts - reachVolts - _firstCenterVolts) / _centerStepVolts);
        double to = Math.Floor((lowVolts + reachVolts - _firstCenterVolts) / _centerStepVolts);
        return ((int)Numbers.Clamp(from, 0, Centers - 1), (int)Numbers.Clamp(to, 0, Centers - 1));
    }

    private void Cover(double[] steps, double lowVolts, double highVolts, double marginShare, double worth)
    {
        (int from, int to) = Window(lowVolts, highVolts, marginShare);
        if (from <= to)
        {
            steps[from] += worth;
            steps[to + 1] -= worth;
        }
    }

    private ScanPlan? Best(double[] steps, double open)
    {
        double worth = 0;
        (double Rate, double Volts) best = (0, 0);
        for (int center = 0; center < Centers; center++)
        {
            worth += steps[center];
            double volts = _firstCenterVolts + (center * _centerStepVolts);
            double travelVolts = _scannedVolts.Count > 0 ? Math.Abs(volts - _scannedVolts[_scannedVolts.Count - 1]) : 0;
            double rate = worth / (RemainingSeconds + (travelVolts / _laser.MaxSlewVoltsPerSecond));
            if (worth > 1e-9 * open && rate > best.Rate)
            {
                best = (rate, volts);
            }
        }

        return best.Rate > 0 ? new ScanPlan(best.Volts, _laser.ScanSpanVolts) : null;
    }
}
