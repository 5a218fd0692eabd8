namespace LockPlugin.Daqmx.Native;

/// <summary>How an input is wired, with the values of NIDAQmx.h.</summary>
internal enum Terminals
{
    Default = -1,
    Rse = 10083,
    Nrse = 10078,
    Differential = 10106,
    PseudoDifferential = 12529,
}
