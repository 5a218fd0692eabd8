using LockPlugin.Signals;

namespace LockPlugin.Identification.Patterns;

/// <summary>
/// Where each frequency lies in a record: a gently curved axis through two anchor lines, with its uncertainty.
/// Each further line narrows it, as in a Kalman filter.
/// </summary>
internal readonly struct AxisFit
{
    private readonly double _firstMHz, _spanMHz;

    // The first anchor's sample, the second's and the bow between them; and the rows of their covariance.
    private readonly Triple _mean, _row0, _row1, _row2;

    /// <summary>An axis whose tuning rate may change between the anchors by about the given share.</summary>
    public AxisFit(Anchor first, Anchor second, double bend)
    {
        _firstMHz = first.MHz;
        _spanMHz = second.MHz - first.MHz;
        _mean = new Triple(first.Sample, second.Sample, 0);
        _row0 = new Triple(first.Variance, 0, 0);
        _row1 = new Triple(0, second.Variance, 0);
        _row2 = new Triple(0, 0, Numbers.Square((second.Sample - first.Sample) * bend / 2));
    }

    private AxisFit(in AxisFit before, Anchor seen)
    {
        this = before;
        Triple basis = Basis(seen.MHz), shared = Covariance(basis);
        double weight = 1 / (shared.Dot(basis) + seen.Variance);
        _mean = _mean.Plus(shared, weight * (seen.Sample - _mean.Dot(basis)));
        _row0 = _row0.Plus(shared, -weight * shared.A);
        _row1 = _row1.Plus(shared, -weight * shared.B);
        _row2 = _row2.Plus(shared, -weight * shared.C);
    }

    public double SampleAt(double mhz) => _mean.Dot(Basis(mhz));

    public double VarianceAt(double mhz)
    {
        Triple basis = Basis(mhz);
        return Covariance(basis).Dot(basis);
    }

    public AxisFit With(Anchor seen) => new(this, seen);

    private Triple Basis(double mhz)
    {
        double t = (mhz - _firstMHz) / _spanMHz;
        return new Triple(1 - t, t, t * (t - 1));
    }

    private Triple Covariance(Triple basis) => new(_row0.Dot(basis), _row1.Dot(basis), _row2.Dot(basis));

    /// <summary>A frequency seen at a sample.</summary>
    internal readonly record struct Anchor(double MHz, double Sample, double Variance);

    private readonly record struct Triple(double A, double B, double C)
    {
        public double Dot(Triple other) => (A * other.A) + (B * other.B) + (C * other.C);

        public Triple Plus(Triple other, double times) =>
            new(A + (times * other.A), B + (times * other.B), C + (times * other.C));
    }
}
