namespace LockPlugin.Paper;

/// <summary>How a <see cref="PaperSearch"/> chooses its next scan.</summary>
internal enum PaperStrategy
{
    /// <summary>Algorithm 1: a random start, then a Gaussian process and expected improvement.</summary>
    ExpectedImprovement,

    /// <summary>The paper's baseline: step by step from the lowest voltage.</summary>
    Gradual,
}
