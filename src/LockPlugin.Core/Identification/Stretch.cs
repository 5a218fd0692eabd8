namespace LockPlugin.Identification;

/// <summary>A part of a record, in samples, both ends included.</summary>
internal readonly record struct Stretch(double Start, double End)
{
    public double Length => End - Start;

    /// <summary>Whether a position is inside, or no more than <paramref name="slack"/> outside.</summary>
    public bool Holds(double position, double slack = 0) => position >= Start - slack && position <= End + slack;

    public bool Overlaps(Stretch other) => Start <= other.End && other.Start <= End;
}
