namespace LockPlugin.Daqmx;

/// <summary>Calls <paramref name="tick"/> after each wait of the period, until it returns false.</summary>
internal delegate void Repeater(Func<bool> tick, double periodSeconds, IClock clock);
