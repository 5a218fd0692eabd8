using static System.FormattableString;

namespace LockPlugin.HighFinesse;

/// <summary>What the wavemeter means by a frequency of zero or less.</summary>
/// <param name="Meaning">The cause, and what to do.</param>
/// <param name="IsFault">True if the set-up is wrong; false if there is merely no reading just now.</param>
internal readonly record struct MeasurementCode(string Meaning, bool IsFault)
{
    public static MeasurementCode Of(double code) => code switch
    {
        0 or -7 => new("It has no new value.", false),
        -1 => new("It sees no light. Check the fibre.", false),
        -2 => new("It cannot analyse the light. The laser may be multimode.", false),
        -3 => new("It is underexposed. Give it more light, or a longer exposure.", false),
        -4 => new("It is overexposed. Give it less light, or a shorter exposure.", false),
        -8 => new("It sees no pulse. Set it to continuous mode.", false),
        -13 or -14 => new("Its result is out of range. Check its wavelength range.", false),
        -5 => new("Its program is not running. Start it.", true),
        -6 or -15 => new("This model cannot give a frequency on that channel.", true),
        -10 or -28 => new("It has no such channel. Channels count from 1.", true),
        -26 => new("Its server cannot be reached. Check the address in wlmData.ini.", true),
        _ => new(Invariant($"It gave the unknown code {code}."), true),
    };
}
