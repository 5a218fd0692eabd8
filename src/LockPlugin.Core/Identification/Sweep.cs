namespace LockPlugin.Identification;

/// <summary>How a record divides into passes, in each of which the frequency moves one way.</summary>
internal sealed class Sweep(int length, IReadOnlyList<double> turns, bool isKnown)
{
    /// <summary>Whether every turn is known, so that none can hide within a pass.</summary>
    public bool IsKnown => isKnown;

    /// <summary>The pass that holds a sample.</summary>
    public Stretch PassAt(double sample)
    {
        double start = 0;
        for (int i = 0; i < turns.Count; i++)
        {
            if (turns[i] > sample)
            {
                return new Stretch(start, turns[i]);
            }

            start = turns[i];
        }

        return new Stretch(start, length - 1);
    }
}
