namespace LockPlugin.Search;

/// <summary>
/// The posterior over where the target lies and how the laser tunes: a row per signed tuning rate, and a column per
/// voltage. The columns reach past the limits, so that the target may also be out of range.
/// </summary>
internal sealed class Belief
{
    // The chance, per scan, that the spectrum has jumped. It also keeps one misleading scan from being final.
    private const double HopChance = 0.004;
    private const double OutOfRangeChance = 0.03;
    private const double RewiredChance = 1e-4;
    private const double BeyondLimitsMHz = 7000;
    private const int MostSpansBeyondLimits = 30;
    private const int ColumnsPerSpan = 25;

    // A rig's tuning rate is good to 20%.
    private static readonly double[] RateFactors = [0.8, 0.89, 1, 1.12, 1.25];
    private static readonly double[] RateChances = [0.1, 0.24, 0.32, 0.24, 0.1];

    private readonly double[] _prior;

    // The part of the weights that needs no jump to explain the scans.
    private readonly double[] _unbroken;

    public Belief(LaserSettings laser, TargetFix? lastSeen)
    {
        double rangeVolts = laser.MaxVolts - laser.MinVolts;
        double beyondVolts = Math.Min(BeyondLimitsMHz / laser.MhzPerVolt, MostSpansBeyondLimits * laser.ScanSpanVolts);
        StepVolts = laser.ScanSpanVolts / ColumnsPerSpan;
        FirstVolts = laser.MinVolts - beyondVolts;
        Columns = (int)((rangeVolts + (2 * beyondVolts)) / StepVolts) + 1;
        int[] signs = laser.TuningSign == 0 ? [1, -1] : [laser.TuningSign];
        MhzPerVolt = [.. signs.SelectMany(sign => RateFactors.Select(factor => sign * factor * laser.MhzPerVolt))];

        _prior = new double[MhzPerVolt.Length * Columns];
        Weights = new double[_prior.Length];
        for (int row = 0; row < MhzPerVolt.Length; row++)
        {
            bool reversed = lastSeen?.MhzPerVolt * MhzPerVolt[row] < 0;
            double rate = RateChances[row % RateChances.Length] * (reversed ? RewiredChance : 1);
            for (int column = 0; column < Columns; column++)
            {
                double volts = VoltsAt(column);
                bool inside = volts >= laser.MinVolts && volts <= laser.MaxVolts;
                double anywhere = inside ? 1 / rangeVolts : OutOfRangeChance / (2 * beyondVolts);
                double near = lastSeen is null ? 0 : Drifted(volts - lastSeen.Volts, laser.MhzPerVolt);
                _prior[(row * Columns) + column] = rate * anywhere;
                Weights[(row * Columns) + column] = rate * (anywhere + near);
            }
        }

        Scale(_prior, 1 / _prior.Sum());
        Scale(Weights, 1 / Weights.Sum());
        _unbroken = (double[])Weights.Clone();
    }

    public double[] MhzPerVolt { get; }

    public int Columns { get; }

    public double FirstVolts { get; }

    public double StepVolts { get; }

    /// <summary>Row by row. They sum to 1.</summary>
    public double[] Weights { get; }

    public double VoltsAt(int column) => FirstVolts + (column * StepVolts);

    /// <summary>Where the hypothesis with this index in <see cref="Weights"/> puts the target.</summary>
    public double TargetVoltsOf(int index) => VoltsAt(index % Columns);

    public double MhzPerVoltOf(int index) => MhzPerVolt[index / Columns];

    /// <summary>
    /// Applies Bayes' rule, and says whether the spectrum has probably jumped since that was last said.
    /// </summary>
    public bool Update(double[] likelihoods)
    {
        double total = 0;
        double totalUnbroken = 0;
        for (int i = 0; i < Weights.Length; i++)
        {
            total += Weights[i] = (((1 - HopChance) * Weights[i]) + (HopChance * _prior[i])) * likelihoods[i];
            totalUnbroken += _unbroken[i] *= (1 - HopChance) * likelihoods[i];
        }

        Scale(Weights, 1 / total);
        Scale(_unbroken, 1 / total);
        bool jumped = totalUnbroken / total < 0.05;
        if (jumped)
        {
            Array.Copy(Weights, _unbroken, Weights.Length);
        }

        return jumped;
    }

    /// <summary>Where a line is after a lost lock, against a density of 1 for "anywhere": mostly close by.</summary>
    private static double Drifted(double volts, double mhzPerVolt)
    {
        static double Normal(double x, double sigma) => Math.Exp(-x * x / (2 * sigma * sigma)) / (2.507 * sigma);
        return (7 * Normal(volts, 60 / mhzPerVolt)) + (2 * Normal(volts, 300 / mhzPerVolt));
    }

    private static void Scale(double[] values, double factor)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }
}
