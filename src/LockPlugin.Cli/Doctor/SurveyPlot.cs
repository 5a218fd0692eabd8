using LockPlugin.Cli.Plots;
using ScottPlot;

namespace LockPlugin.Cli.Doctor;

/// <summary>Draws each scanned laser's whole range, with neighbouring scans in different colours.</summary>
internal static class SurveyPlot
{
    public static void Save(string path, IEnumerable<Checkup> checkups) =>
        Figure.Save(path, [.. checkups.Where(checkup => checkup.Survey is not null).Select(Panel)]);

    private static Plot Panel(Checkup checkup)
    {
        Plot panel = Figure.Panel($"{checkup.Laser.Name}: the whole range", "Actuator (V)", "Error signal (V)");
        foreach ((int index, Survey.Stretch stretch) in checkup.Survey!.Stretches.Index())
        {
            panel.Add.Signal(stretch.ErrorVolts, stretch.VoltsPerSample, Figure.Colors[index % 2]).Data.XOffset =
                stretch.VoltsAt(0);
        }

        return panel;
    }
}
