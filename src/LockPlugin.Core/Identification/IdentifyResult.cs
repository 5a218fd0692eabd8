namespace LockPlugin.Identification;

/// <summary>What a trace shows.</summary>
/// <param name="Status">Whether anything was named.</param>
/// <param name="Manifolds">Only what is sure: one entry per manifold and pass, in sample order.</param>
/// <param name="Candidates">Readings that the evidence allows but does not decide, the likeliest first.</param>
/// <param name="Features">Every narrow line that stands out from the noise, named or not, in sample order.</param>
/// <param name="NoiseRms">The noise per sample, in the signal's unit.</param>
/// <param name="Advice">If something is undecided or missing, what would settle it; otherwise empty.</param>
public sealed record IdentifyResult(
    IdentifyStatus Status,
    IReadOnlyList<ManifoldMatch> Manifolds,
    IReadOnlyList<ManifoldMatch> Candidates,
    IReadOnlyList<Feature> Features,
    double NoiseRms,
    string Advice);
