using LockPlugin.Signals;

namespace LockPlugin.Identification;

/// <summary>How a record divides into passes, in each of which the frequency moves one way.</summary>
/// <param name="Length">The record's length in samples.</param>
/// <param name="Turns">The samples at which the scan turns round, in order.</param>
/// <param name="IsKnown">Whether those are all, so that no turn can hide within a pass.</param>
internal sealed record Sweep(int Length, double[] Turns, bool IsKnown)
{
    public bool IsSinglePass => IsKnown && Turns.Length == 0;

    public int TurnsBefore(double sample) => Numbers.CountBelow(Turns, sample);

    /// <summary>The pass that holds a sample.</summary>
    public Stretch PassAt(double sample)
    {
        int next = TurnsBefore(sample);
        return new Stretch(next > 0 ? Turns[next - 1] : 0, next < Turns.Length ? Turns[next] : Length - 1);
    }
}
