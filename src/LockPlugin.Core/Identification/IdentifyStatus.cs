namespace LockPlugin.Identification;

/// <summary>How far identification got.</summary>
public enum IdentifyStatus
{
    /// <summary>No pattern of lines is there.</summary>
    None,

    /// <summary>There are lines, but the evidence does not decide which.</summary>
    Ambiguous,

    /// <summary>At least one manifold is sure.</summary>
    Identified,
}
