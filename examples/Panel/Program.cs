using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.ApplicationLifetimes;
using Avalonia.Styling;
using Avalonia.Themes.Fluent;
using LockPanel;
using LockPlugin;

// Without a rig file, the panel shows two simulated lasers that take as long as real ones.
string rigFile = args.Length > 0 ? args[0] : Path.Combine(AppContext.BaseDirectory, "real-time.toml");
return AppBuilder.Configure<Application>().UsePlatformDetect().WithInterFont()
    .AfterSetup(builder =>
    {
        Application app = builder.Instance!;
        app.Styles.Add(new FluentTheme());
        app.RequestedThemeVariant = ThemeVariant.Light;
        ((IClassicDesktopStyleApplicationLifetime)app.ApplicationLifetime!).MainWindow =
            new RigWindow(() => Rig.Open(rigFile));
    })
    .StartWithClassicDesktopLifetime(args, ShutdownMode.OnMainWindowClose);
