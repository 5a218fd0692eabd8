using LockPlugin.Daqmx.Native;
using LockPlugin.Devices;
using static System.FormattableString;

namespace LockPlugin.Daqmx;

/// <summary>Checks the rig file against what NI-DAQmx knows of a card, without making a task.</summary>
internal sealed class CardDiagnosis(DaqmxSystem system, string card)
{
    public (bool, string) Connection()
    {
        string[] cards = system.CardNames();
        if (!cards.Contains(card, StringComparer.OrdinalIgnoreCase))
        {
            return (false, $"NI-DAQmx has no card {card}. It has: {Listed(cards)}.");
        }

        string product = system.Describe(card, system.Api.GetDevProductType);
        return system.Flag(card, system.Api.GetDevIsSimulated)
            ? (false, $"{card} is a {product} simulated by NI MAX, whose signals are made up. Name the real card.")
            : (true, $"{card} is a {product}.");
    }

    public (bool, string) Channel(string name)
    {
        string kind = name.Split('/')[1].Substring(0, 2).ToUpperInvariant();
        string[] channels = system.Channels(ChannelName.CardOf(name), kind switch
        {
            "AO" => system.Api.GetDevAOPhysicalChans,
            "PO" => system.Api.GetDevDOLines,
            _ => system.Api.GetDevAIPhysicalChans,
        });
        return channels.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? (true, $"{name} exists.")
            : (false, $"{name} does not exist. There are: {Listed(channels)}.");
    }

    public (bool, string) Range(ActuatorLimits limits)
    {
        (double minVolts, double maxVolts) = system.OutputRangeVolts(card);
        return (
            minVolts <= limits.MinVolts && limits.MaxVolts <= maxVolts,
            Invariant($"The output can go from {minVolts} to {maxVolts} V, ")
            + Invariant($"which must include min_volts to max_volts ({limits.MinVolts} to {limits.MaxVolts} V)."));
    }

    private static string Listed(string[] names) => names.Length == 0 ? "none" : string.Join(", ", names);
}
