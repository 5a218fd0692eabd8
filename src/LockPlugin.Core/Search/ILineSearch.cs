namespace LockPlugin.Search;

/// <summary>One search for the target: it chooses each scan and judges it. It never touches a device.</summary>
internal interface ILineSearch
{
    /// <summary>The next scan, inside the voltage limits, or null if there is nowhere left to look.</summary>
    ScanPlan? Next();

    /// <summary>Takes in the scan that <see cref="Next"/> asked for.</summary>
    Sighting Observe(ScanRecord scan);
}
