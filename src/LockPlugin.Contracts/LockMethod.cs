namespace LockPlugin;

/// <summary>How a line is searched for and identified.</summary>
public enum LockMethod
{
    /// <summary>Belief search and model-based identification.</summary>
    Default,

    /// <summary>Algorithm 1 of Jiang et al.: expected improvement and wavelet identification.</summary>
    Paper,
}
