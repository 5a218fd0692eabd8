namespace LockPlugin.Identification.Patterns;

/// <summary>What a record shows of one of a placement's lines.</summary>
/// <param name="Height">Its signed height; 0 if it was not seen.</param>
/// <param name="Limit">If it was not, the height that it must be under.</param>
/// <param name="Vanishes">And the chance that it is missing whatever its height.</param>
internal readonly record struct LineSight(double Height, double Limit, double Vanishes)
{
    public bool IsSeen => Height != 0;
}
