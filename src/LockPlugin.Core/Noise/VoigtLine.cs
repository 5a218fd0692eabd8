namespace LockPlugin.Noise;

/// <summary>A Voigt profile on a flat floor, in the pseudo-Voigt form that is good to about 1%.</summary>
/// <param name="CenterHz">Its centre.</param>
/// <param name="WidthHz">Its full width at half maximum.</param>
/// <param name="LorentzianShare">The Lorentzian part's width over <paramref name="WidthHz"/>, from 0 to 1.</param>
/// <param name="Height">Its peak above the floor, in linear power.</param>
/// <param name="Floor">The background, in linear power.</param>
internal sealed record VoigtLine(double CenterHz, double WidthHz, double LorentzianShare, double Height, double Floor)
{
    // Olivero and Longbothum's width: a L + sqrt(b L² + G²).
    private const double A = 0.5346;
    private const double B = 0.2166;

    public double LorentzianHz => LorentzianShare * WidthHz;

    public double GaussianHz =>
        Math.Sqrt(Math.Max(0, Math.Pow(WidthHz - (A * LorentzianHz), 2) - (B * LorentzianHz * LorentzianHz)));

    /// <summary>
    /// Each laser's width, if two equal, independent ones made this beat: Lorentzians add, Gaussians in squares.
    /// </summary>
    public double SingleLaserWidthHz =>
        (A * LorentzianHz / 2) + Math.Sqrt((B * LorentzianHz * LorentzianHz / 4) + (GaussianHz * GaussianHz / 2));

    public double Power(double hz)
    {
        // Thompson, Cox and Hastings give the Lorentzian's share of the area; the root turns it into one of height.
        double share = LorentzianShare;
        double area = share * (1.36603 - (share * (0.47719 - (0.11116 * share))));
        double weight = area / (area + ((1 - area) * Math.Sqrt(Math.PI * Math.Log(2))));
        double x = 2 * (hz - CenterHz) / WidthHz;
        return Floor + (Height * ((weight / (1 + (x * x))) + ((1 - weight) * Math.Exp(-Math.Log(2) * x * x))));
    }
}
