using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Media;
using Avalonia.Threading;
using LockPlugin;

namespace LockPanel;

/// <summary>One laser's state, buttons and last scan. It learns everything from the step's two events.</summary>
public sealed class LaserView : DockPanel
{
    private readonly ILockStep _laser;
    private readonly TextBlock _state = new() { Name = "state", FontSize = 20, FontWeight = FontWeight.SemiBold };
    private readonly TextBlock _message = new() { Name = "message", TextWrapping = TextWrapping.Wrap };
    private readonly TextBlock _evidence = new() { TextWrapping = TextWrapping.Wrap, Foreground = Brushes.DimGray };
    private readonly ScanView _scan;
    private readonly Button _suspend;

    public LaserView(ILockStep laser)
    {
        _laser = laser;
        _scan = new ScanView(laser.Target);
        _suspend = NewButton("Suspend", ToggleSuspended);
        Button[] buttons =
        [
            NewButton("Lock", () => laser.EnsureLocked()),
            NewButton("Check", () => laser.Check()),
            NewButton("Release", laser.Release),
            _suspend,
        ];
        var row = new StackPanel { Orientation = Orientation.Horizontal, Spacing = 6 };
        row.Children.AddRange(buttons);
        var title = new TextBlock { Text = $"{laser.Name}: {laser.Target}", FontWeight = FontWeight.SemiBold };
        Children.Add(
            new StackPanel { Width = 300, Spacing = 8, Children = { title, _state, row, _message, _evidence } });
        Children.Add(_scan);
        Margin = new Thickness(16, 12, 4, 4);
        Show(new LockProgress(laser.Name, laser.State, "Press Lock.", null));

        // Events come on other threads. Post, and do not wait: a handler that blocks holds up the lock.
        laser.Progress += (_, progress) => Dispatcher.UIThread.Post(() => Show(progress));
        laser.Completed += (_, result) => Dispatcher.UIThread.Post(() => Show(result));
    }

    private void ToggleSuspended()
    {
        if (_laser.State == LockState.Suspended)
        {
            _laser.Resume();
        }
        else
        {
            _laser.Suspend();
        }
    }

    // Every command can wait for a device, so none runs on the UI thread.
    private Button NewButton(string label, Action command)
    {
        var button = new Button { Name = label, Content = label };
        button.Click += async (_, _) =>
        {
            button.IsEnabled = false;
            try
            {
                await Task.Run(command);
            }
            catch (Exception error) when (error is DeviceException or InvalidOperationException)
            {
                _message.Text = error.Message;
            }

            button.IsEnabled = true;
        };
        return button;
    }

    private void Show(LockProgress progress)
    {
        _state.Text = progress.State.ToString();
        _state.Foreground = progress.State switch
        {
            LockState.Locked => Brushes.SeaGreen,
            LockState.Unlocked or LockState.Faulted => Brushes.Firebrick,
            LockState.Unknown or LockState.Suspended => Brushes.DimGray,
            _ => Brushes.DarkOrange,
        };
        _suspend.Content = progress.State == LockState.Suspended ? "Resume" : "Suspend";
        _message.Text = progress.Message;
        _evidence.Text = "";
        _scan.Show(progress.Scan, lockedAtErrorVolts: null);
    }

    private void Show(LockResult result)
    {
        IEnumerable<string> tests =
            result.Evidence.Select(test => $"{test.Kind}: {(test.Passed ? "passed" : "failed")}");
        _evidence.Text = string.Join("\n", tests.Concat(result.Warnings));

        // A search ends with a narrow scan, but the one with the most named lines says more.
        ScanRecord? best = result.Traces.Reverse().MaxBy(trace => trace.Lines.Count);
        _scan.Show(best, result.Locked ? result.SetpointVolts : null);
    }
}
