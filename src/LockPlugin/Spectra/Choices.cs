using System.Text.RegularExpressions;
using LockPlugin.Atoms;
using LockPlugin.RigFiles;
using static System.FormattableString;

namespace LockPlugin.Spectra;

/// <summary>What a trace could be, after all that is known about it.</summary>
/// <param name="Lines">Every line that can be named.</param>
/// <param name="Bands">The bands still in question, the commonest first.</param>
/// <param name="Signal">The kind of signal, if it is known.</param>
/// <param name="MhzPerSample">The rough scale, if it is known.</param>
internal sealed record Choices(LineTable Lines, IReadOnlyList<string> Bands, SignalKind? Signal, double? MhzPerSample)
{
    private const double MinMhzPerSample = 1e-6;
    private const double MaxMhzPerSample = 1e4;

    private static readonly string[] StandardBands = ["Rb D2", "Cs D2", "Rb D1", "Cs D1"];

    /// <summary>Whether the trace is known to be one ramp.</summary>
    public bool SinglePass { get; init; }

    /// <exception cref="SettingsException">An option is wrong.</exception>
    public static Choices From(SpectrumOptions options)
    {
        double? scale = options.MhzPerSample is { } signed ? Math.Abs(signed) : null;
        if (scale is not null && !IsScale(scale.Value))
        {
            throw new SettingsException("mhz_per_sample", Invariant(
                $"mhz-per-sample is {options.MhzPerSample}; allowed: {MinMhzPerSample} to {MaxMhzPerSample}."));
        }

        LineTable lines = options.RigPath is null ? LineTable.Standard : RigFile.Read(options.RigPath).Lines;
        SignalKind? signal =
            options.Signal is { } kind ? WireNames.Parse<SignalKind>("signal", WireNames.Of(kind)) : null;
        return new(lines, BandsOf(options, lines), signal, scale);
    }

    public static bool IsScale(double mhzPerSample) => mhzPerSample is >= MinMhzPerSample and <= MaxMhzPerSample;

    private static string[] BandsOf(SpectrumOptions options, LineTable lines)
    {
        bool alkali = options.Element is not null || options.Line is not null;
        if (options.Reference is { } reference)
        {
            return alkali
                ? throw new SettingsException("reference", "Give a reference, or an element and line, but not both.")
                : [lines.Band(reference)[0].Band];
        }

        // An isotope stands for its element, because a cell nearly always holds both.
        string element = Spelling(
            "element",
            options.Element,
            ("Rb", @"(8[57]-?)?(rb|rubidium)(-?8[57])?"),
            ("Cs", @"(133-?)?(cs|ca?esium)(-?133)?"));
        string line = Spelling("line", options.Line, ("D1", "d-?[1₁]"), ("D2", "d-?[2₂]"));
        IEnumerable<string> own = lines.Manifolds.Where(manifold => manifold.IsCustom && !alkali).Select(m => m.Band);
        return [.. own, .. StandardBands.Where(band => band.Contains(element) && band.Contains(line))];
    }

    /// <summary>The standard spelling; empty, which every band contains, if nothing was given.</summary>
    private static string Spelling(string key, string? text, params (string Name, string Pattern)[] known)
    {
        string? plain = text?.Replace(" ", "").ToLowerInvariant();
        string? name = plain is null ? "" : Array.Find(known, one => Regex.IsMatch(plain, $"^{one.Pattern}$")).Name;
        return name ?? throw new SettingsException(
            key,
            $"{key} is \"{text}\"; allowed: {string.Join(", ", known.Select(one => one.Name))}. " +
            "Other lines can be listed in a rig file, as a reference.");
    }
}
