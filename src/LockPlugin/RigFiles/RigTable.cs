namespace LockPlugin.RigFiles;

/// <summary>A table of a rig file. It notes which keys are asked for, so that the others can be refused.</summary>
internal sealed class RigTable(RigSource source, RigTable? parent, string name, int line)
{
    // The deepest real table is [lasers.NAME.device]; a limit keeps a hostile header from exhausting the stack.
    private const int MaxDepth = 16;

    private readonly List<TomlEntry> _entries = [];
    private readonly Dictionary<string, TomlEntry> _byKey = [];
    private readonly List<string> _allowed = [];

    public RigSource Source => source;

    /// <summary>The last part of its header.</summary>
    public string Name => name;

    /// <summary>Its keys, in the order of the file.</summary>
    public IReadOnlyList<TomlEntry> Entries => _entries;

    /// <summary>Its header without the brackets, such as <c>lasers.cooling</c>.</summary>
    public string Header => parent is null ? "" : parent.HeaderOf(name);

    private int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    private string Place => parent is null ? "at the top of the file" : $"in [{Header}]";

    /// <summary>The header that a table inside this one has.</summary>
    public string HeaderOf(string key) => (parent is null ? "" : Header + ".") + TomlText.Key(Wording.Shorten(key));

    public void Add(TomlEntry entry)
    {
        if (entry.Key.Contains(RigSource.Undecoded))
        {
            throw source.Error(entry.Line, "a name here is in an unknown encoding. Save the file as UTF-8.");
        }

        if (_byKey.TryGetValue(entry.Key, out TomlEntry? earlier))
        {
            throw source.Error(
                entry.Line, $"{Wording.Shorten(entry.Key)} is already set {Place}, on line {earlier.Line}.", entry.Key);
        }

        _byKey.Add(entry.Key, entry);
        _entries.Add(entry);
    }

    /// <summary>The table of that name inside this one, which is added if this is its first mention.</summary>
    public RigTable Child(string key, int mentionLine)
    {
        if (_byKey.TryGetValue(key, out TomlEntry? entry) && entry.Value is RigTable known)
        {
            return known;
        }

        if (Depth >= MaxDepth)
        {
            throw source.Error(mentionLine, $"tables are nested more than {MaxDepth} deep.");
        }

        var child = new RigTable(source, this, key, mentionLine);
        Add(new TomlEntry(key, mentionLine, child));
        return child;
    }

    /// <summary>The entry, if present. From now on the key counts as allowed.</summary>
    public TomlEntry? Find(string key)
    {
        Allow(key);
        return _byKey.TryGetValue(key, out TomlEntry? entry) ? entry : null;
    }

    /// <summary>The table of that name inside this one, if present.</summary>
    public RigTable? Table(string key) => Find(key) is { } entry ? AsTable(entry) : null;

    /// <summary>The tables inside the one of that name, such as each laser's.</summary>
    public RigTable[] TablesIn(string key) => Table(key) is { } group ? [.. group._entries.Select(group.AsTable)] : [];

    /// <summary>Refuses the first key that is not among these and has not been asked for.</summary>
    public void RefuseUnknownKeys(params string[] known)
    {
        Array.ForEach(known, Allow);
        if (_entries.Find(entry => !_allowed.Contains(entry.Key)) is { } unknown)
        {
            string guess = Wording.Nearest(unknown.Key, _allowed) is { } near ? $" Did you mean {near}?" : "";
            string key = TomlText.Key(Wording.Shorten(unknown.Key));
            throw Error(unknown.Key, $"unknown key {key} {Place}.{guess} Allowed: {string.Join(", ", _allowed)}.");
        }
    }

    /// <summary>Runs a check that knows no line numbers, and adds them to what it throws.</summary>
    public T Locating<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (SettingsException error)
            when (!error.Message.StartsWith(source.Name + ", line", StringComparison.Ordinal))
        {
            throw Error(error.Key, error.Message);
        }
    }

    /// <summary>An error at the key's line or, if it is absent, at the table's.</summary>
    public SettingsException Error(string? key, string message) =>
        source.Error(
            key is not null && _byKey.TryGetValue(key, out TomlEntry? entry) ? entry.Line : line, message, key);

    public SettingsException BadValue(TomlEntry entry, string expected) =>
        Error(entry.Key, $"{TomlText.Key(Wording.Shorten(entry.Key))} is {entry.Shown}; allowed: {expected}.");

    public SettingsException Missing(string key, string expected)
    {
        string message = $"{key} is required {Place}; allowed: {expected}.";
        string? misspelt = Wording.Nearest(key, _entries.Select(entry => entry.Key).Except(_allowed));
        return misspelt is null
            ? Error(key, message)
            : source.Error(_byKey[misspelt].Line, $"{message} Is {TomlText.Key(misspelt)} meant to be {key}?", key);
    }

    private void Allow(string key)
    {
        if (!_allowed.Contains(key))
        {
            _allowed.Add(key);
        }
    }

    private RigTable AsTable(TomlEntry entry) =>
        entry.Value as RigTable ?? throw BadValue(entry, $"a table, such as [{HeaderOf(entry.Key)}]");
}
