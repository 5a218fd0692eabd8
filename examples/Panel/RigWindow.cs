using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Media;
using LockPlugin;

namespace LockPanel;

/// <summary>Shows each laser of a rig, or why the rig cannot be opened.</summary>
public sealed class RigWindow : Window
{
    private const int LaserHeight = 330;

    public RigWindow(Func<IRig> open)
    {
        (Title, Width, Height) = ("LockPlugin", 960, 2 * LaserHeight);
        try
        {
            IRig rig = open();
            Closed += (_, _) => rig.Dispose();
            var lasers = new UniformGrid { Columns = 1, MinHeight = LaserHeight * rig.Lasers.Count };
            lasers.Children.AddRange(rig.Lasers.Select(laser => new LaserView(laser)));
            Content = new ScrollViewer { Content = lasers };
        }
        catch (Exception error) when (error is SettingsException or DeviceException)
        {
            Content = new SelectableTextBlock
            {
                Text = error.Message,
                TextWrapping = TextWrapping.Wrap,
                Margin = new Thickness(16),
            };
        }
    }
}
