namespace LockPlugin.Paper;

/// <summary>What the paper's identifier made of one scan.</summary>
/// <param name="PeakVolts">The signal's greatest distance from its baseline.</param>
/// <param name="Lines">The desired spectrum, if it passed the paper's checks.</param>
internal readonly record struct PaperReading(double PeakVolts, LineTriple? Lines);

/// <summary>The three strong MTS lines of 87Rb D2 F=2.</summary>
/// <param name="Weak">CO1,3.</param>
/// <param name="Middle">CO2,3.</param>
/// <param name="Strong">F'=3.</param>
internal sealed record LineTriple(Transition Weak, Transition Middle, Transition Strong);
