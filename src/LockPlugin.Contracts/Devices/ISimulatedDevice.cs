namespace LockPlugin.Devices;

/// <summary>A device that lives in virtual time. A step that scans with it waits on its clock.</summary>
public interface ISimulatedDevice
{
    /// <summary>The virtual clock.</summary>
    IClock Clock { get; }
}
