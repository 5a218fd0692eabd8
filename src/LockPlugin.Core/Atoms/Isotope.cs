namespace LockPlugin.Atoms;

/// <summary>An alkali isotope's D-line constants, in MHz. docs/method.md names the sources.</summary>
internal sealed record Isotope(
    int MassNumber,
    string Element,
    double NuclearSpin,
    double Abundance,
    double GroundAMHz,
    Isotope.FineLevel D1,
    Isotope.FineLevel D2)
{
    public static IReadOnlyList<Isotope> All { get; } =
    [
        new(85, "Rb", 2.5, 0.7217, 1011.910813,
            new("D1", 0.5, 377_107_385.690, 120.527, 0, 5.750),
            new("D2", 1.5, 384_230_406.373, 25.0020, 25.790, 6.067)),
        new(87, "Rb", 1.5, 0.2783, 3417.341305452,
            new("D1", 0.5, 377_107_463.380, 408.328, 0, 5.750),
            new("D2", 1.5, 384_230_484.4685, 84.7185, 12.4965, 6.067)),
        new(133, "Cs", 3.5, 1, 2298.1579425,
            new("D1", 0.5, 335_116_048.807, 291.9201, 0, 4.575),
            new("D2", 1.5, 351_725_718.50, 50.28827, -0.4934, 5.234)),
    ];

    /// <summary>The frequency of F to F' on a D line.</summary>
    public double FrequencyMHz(FineLevel upper, int groundF, int excitedF) =>
        upper.CentroidMHz + ShiftMHz(upper.J, excitedF, upper.AMHz, upper.BMHz) - ShiftMHz(0.5, groundF, GroundAMHz, 0);

    /// <summary>The share of F's absorption that goes to F': (2F'+1)(2J+1){J J' 1; F' F I}².</summary>
    public double Strength(FineLevel upper, int groundF, int excitedF) =>
        ((2 * excitedF) + 1) * 2 * Math.Pow(Wigner.SixJ(0.5, upper.J, 1, excitedF, groundF, NuclearSpin), 2);

    private double ShiftMHz(double j, int f, double aMHz, double bMHz)
    {
        double i = NuclearSpin;
        double k = (f * (f + 1)) - (i * (i + 1)) - (j * (j + 1));
        double quadrupole = j < 1
            ? 0
            : ((1.5 * k * (k + 1)) - (2 * i * (i + 1) * j * (j + 1))) / (4 * i * ((2 * i) - 1) * j * ((2 * j) - 1));
        return (aMHz * k / 2) + (bMHz * quadrupole);
    }

    /// <summary>The upper level of a D line.</summary>
    internal sealed record FineLevel(
        string Name, double J, double CentroidMHz, double AMHz, double BMHz, double NaturalWidthMHz);
}
