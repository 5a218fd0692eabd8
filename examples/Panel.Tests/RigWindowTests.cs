using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Interactivity;
using Avalonia.LogicalTree;
using LockPlugin;
using NUnit.Framework;

namespace LockPanel.Tests;

public class RigWindowTests
{
    private static readonly HeadlessUnitTestSession Ui = HeadlessUnitTestSession.StartNew(typeof(Application));

    [Test]
    public Task Window_WhileASearchIsStuck_StillRunsAndThenFollowsEachButton() => OnUiThread(async () =>
    {
        using var searchMayGoOn = new ManualResetEventSlim();
        Rig rig = Rig.Simulate();
        var window = new RigWindow(() => rig);
        window.Show();
        rig["cooling"].Progress += (_, news) =>
        {
            if (news.State == LockState.Searching)
            {
                searchMayGoOn.Wait();
            }
        };

        await Press(window, "Lock", "Searching");
        searchMayGoOn.Set();
        await Expect(window, "Locked");
        await Press(window, "Suspend", "Suspended");
        await Press(window, "Suspend", "Unknown");
        await Press(window, "Check", "Locked");
        await Press(window, "Release", "Unlocked");

        window.Close();
        Assert.That(() => rig["cooling"].Check(), Throws.TypeOf<ObjectDisposedException>());
    });

    [Test]
    public Task Window_BadRigFile_ShowsTheReason() => OnUiThread(() =>
    {
        var window = new RigWindow(() => Rig.Parse("version = 7"));

        Assert.That(((TextBlock)window.Content!).Text, Does.Contain("line 1: version is 7"));
        return Task.CompletedTask;
    });

    [Test]
    public void DefaultRig_Opens_WithTwoLasers()
    {
        using Rig rig = Rig.Open(Path.Combine(AppContext.BaseDirectory, "real-time.toml"));

        Assert.That(rig.Lasers, Has.Count.EqualTo(2));
    }

    // The limit only ends a test whose UI thread is blocked.
    private static Task<bool> OnUiThread(Func<Task> test) => Ui.Dispatch(
        async () =>
        {
            await test();
            return true;
        },
        CancellationToken.None).WaitAsync(TimeSpan.FromMinutes(2));

    private static Task Press(Window window, string button, string state)
    {
        Find<Button>(window, button).RaiseEvent(new RoutedEventArgs(Button.ClickEvent));
        return Expect(window, state);
    }

    private static async Task Expect(Window window, string state)
    {
        while (Find<TextBlock>(window, "state").Text != state)
        {
            await Task.Delay(5);
        }
    }

    private static T Find<T>(Window window, string name)
        where T : Control => window.GetLogicalDescendants().OfType<T>().Single(control => control.Name == name);
}
