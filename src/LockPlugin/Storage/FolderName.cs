using System.Globalization;
using LockPlugin.RigFiles;

namespace LockPlugin.Storage;

/// <summary>Names a laser's folder. Stored state is found by this name, so it must never change.</summary>
internal static class FolderName
{
    /// <summary>
    /// The name itself if it is safe on every system; otherwise its safe characters, and a hash that keeps names apart.
    /// </summary>
    public static string Of(string laser) =>
        laser.All(TomlText.IsBare) && !IsWindowsDevice(laser.ToUpperInvariant())
            ? laser
            : string.Concat(laser.Select(c => TomlText.IsBare(c) ? c : '_')) + "+" + Hash(laser);

    private static bool IsWindowsDevice(string name) =>
        name is "CON" or "PRN" or "AUX" or "NUL"
        || (name.Length == 4 && name.Substring(0, 3) is "COM" or "LPT" && char.IsDigit(name[3]));

    // 32-bit FNV-1a, because string.GetHashCode differs from one process to the next.
    private static string Hash(string text) =>
        text.Aggregate(2166136261, (hash, c) => unchecked((hash ^ c) * 16777619))
            .ToString("x8", CultureInfo.InvariantCulture);
}
