using LockPlugin.Cli.Plots;
using SkiaSharp;

namespace LockPlugin.Cli.Tests;

public class FallbackFontTests
{
    [Test]
    public void CreateTypeface_AnyName_HasTheLettersOfOurPlots([Values] bool bold)
    {
        using SKTypeface typeface = new FallbackFont().CreateTypeface("any", bold, italic: false);

        Assert.That(typeface.FamilyName, Does.StartWith("Inter"));
        Assert.That(typeface.ContainsGlyphs("87Rb F'=3 µ°²±×"));
    }
}
