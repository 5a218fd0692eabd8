using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace LockPlugin.Cli.Plots;

/// <summary>
/// Supplies the font Inter on Linux, where pictures would otherwise have any font, or no text at all.
/// </summary>
internal sealed class FallbackFont : IFontResolver
{
    /// <summary>Call it before the first plot is made.</summary>
    public static void InstallIfNeeded()
    {
        if (OperatingSystem.IsLinux())
        {
            Fonts.FontResolvers.Insert(0, new FallbackFont());
        }
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, weight == FontWeight.Bold, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
    {
        // Avalonia's archive: the index's length, version and count; each file's name, offset and size; the files.
        Assembly fonts = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, "Avalonia.Fonts.Inter.dll"));
        using var archive = new BinaryReader(fonts.GetManifestResourceStream("!AvaloniaResources")!);
        int filesStart = sizeof(int) + archive.ReadInt32();
        archive.ReadInt32();
        for (int count = archive.ReadInt32(); count > 0; count--)
        {
            (string name, int offset, int size) = (archive.ReadString(), archive.ReadInt32(), archive.ReadInt32());
            if (name == (bold ? "/Assets/Inter-SemiBold.ttf" : "/Assets/Inter-Regular.ttf"))
            {
                archive.BaseStream.Position = filesStart + offset;
                return SKTypeface.FromData(SKData.CreateCopy(archive.ReadBytes(size)));
            }
        }

        return null;
    }
}
