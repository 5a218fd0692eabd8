using LockPlugin.Atoms;
using LockPlugin.Identification;

namespace LockPlugin.Core.Tests.Identification;

/// <summary>A generated trace, written apart from the simulator so that the two cannot share a mistake.</summary>
internal sealed record Trace
{
    private static readonly double[] UpperTransfer = [0, 0, 0, 0.11, 0.22, 1];
    private static readonly double[] UpperAbsorption = [0.06, 0.15, 0.15, 0.6, 1, 0.3];
    private static readonly double[] LowerAbsorption = [0.3, 0.45, 0.4, 0.6, 1, 0.5];

    public static Manifold Cooling { get; } = Named("87Rb D2 F=2");

    public SignalKind Signal { get; init; } = SignalKind.Mts;

    public IReadOnlyList<Manifold> Band { get; init; } = LineTable.Standard.Band("Rb D2");

    public double CentreMHz { get; init; } = Cooling.Lines[4].FrequencyMHz;

    /// <summary>Negative where the frequency falls.</summary>
    public double SpanMHz { get; init; } = 550;

    /// <summary>The share by which the tuning rate changes over the record.</summary>
    public double Bend { get; init; } = 0.05;

    /// <summary>Where the scan turns round, as a share of the record.</summary>
    public double Turn { get; init; } = 1;

    public int Samples { get; init; } = 2000;

    public double WidthMHz { get; init; } = 12;

    public double Gain { get; init; } = 1;

    public double Noise { get; init; } = 0.005;

    /// <summary>The depth of the Doppler wells, in line heights.</summary>
    public double WellDepth { get; init; } = 4;

    public Func<double, double> Shape { get; init; }

    public Func<SpectralLine, double> Height { get; init; }

    public int Seed { get; init; } = 1;

    public static Manifold Named(string name) => LineTable.Standard.Manifolds.Single(manifold => manifold.Name == name);

    public static Trace Around(Manifold manifold) => new()
    {
        Band = manifold.IsCustom ? [manifold] : LineTable.Standard.Band(manifold.Band),
        CentreMHz = (manifold.Lines[0].FrequencyMHz + manifold.Lines[^1].FrequencyMHz) / 2,
    };

    public double MHzAt(double sample)
    {
        double along = sample / Samples, folded = Math.Min(along, (2 * Turn) - along), u = (folded / Turn) - 0.5;
        return CentreMHz + (SpanMHz * (u + (Bend * u * u / 2)));
    }

    public double[] Values()
    {
        var random = new Random(Seed);
        (SpectralLine Line, double Height)[] lines =
            [.. Band.SelectMany(manifold => manifold.Lines).Select(line => (line, (Height ?? UsualHeight)(line)))];
        return
        [
            .. from sample in Enumerable.Range(0, Samples)
               let mhz = MHzAt(sample)
               let signal = lines.Sum(one => (one.Height * Line(mhz - one.Line.FrequencyMHz)) + Well(one.Line, mhz))
               let noise = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(random.NextDouble() * Math.Tau)
               select 0.13 + (0.2 * sample / Samples) + (Gain * signal) + (Noise * noise),
        ];
    }

    /// <summary>As the lock step asks: one pass, with a scale that is off by a factor.</summary>
    public IdentifyRequest Locking(double scaleError = 1.15) =>
        new(Values(), Signal, Band) { MhzPerSample = scaleError * Math.Abs(SpanMHz) / Samples, SinglePass = true };

    public IdentifyRequest Blind() => new(Values(), Signal, Band);

    /// <summary>The manifolds that were named, after checking that every named line is where it truly is.</summary>
    public string[] Names(IdentifyResult result, double toleranceMHz = 4)
    {
        foreach (ManifoldMatch match in result.Manifolds)
        {
            foreach (LineMatch line in match.Lines)
            {
                double slope = MHzAt(line.Sample + 1) - MHzAt(line.Sample);
                Assert.That(
                    MHzAt(line.Sample), Is.EqualTo(line.Line.FrequencyMHz).Within(toleranceMHz), line.Line.FullName);
                Assert.That(match.Direction, Is.EqualTo(Math.Sign(slope)));
            }
        }

        return [.. result.Manifolds.Select(match => match.Manifold.Name)];
    }

    private double Line(double detuningMHz)
    {
        double u = 2 * detuningMHz / WidthMHz, lorentzian = 1 / (1 + (u * u));
        return Shape?.Invoke(u) ?? Signal switch
        {
            SignalKind.Sas => lorentzian,
            SignalKind.Polarization => 2 * u * lorentzian,
            _ => 3.08 * u * lorentzian * lorentzian,
        };
    }

    private double Well(SpectralLine line, double mhz)
    {
        if (line.IsCrossover || line.Manifold.IsCustom || Signal is not (SignalKind.Sas or SignalKind.Fm))
        {
            return 0;
        }

        double x = 2.355 * (mhz - line.FrequencyMHz) / line.Manifold.DopplerWidthMHz;
        double depth = WellDepth * line.Strength * Math.Sqrt(line.Manifold.Population / Cooling.Population);
        return depth * Math.Exp(-x * x / 2) * (Signal == SignalKind.Sas ? -1 : -0.1 * x);
    }

    private double UsualHeight(SpectralLine line)
    {
        IReadOnlyList<SpectralLine> lines = line.Manifold.Lines;
        double[] heights = !lines.Any(other => other.InvolvesCycling) ? LowerAbsorption
            : Signal is SignalKind.Mts or SignalKind.Polarization ? UpperTransfer
            : UpperAbsorption;
        return lines.Count == heights.Length ? heights[lines.ToList().IndexOf(line)] : 1;
    }
}
