namespace Fama.Simulation.Scenarios;

/// <summary>The first step of a trial that a key affects. Points that agree up to a stage share the work up to it.</summary>
internal enum Stage
{
    Channel,
    Users,
    Estimate,
    Selection,
    Link,

    /// <summary>The key changes no trial.</summary>
    None,
}

/// <summary>A scenario key: its name, how its values are read, and when it applies.</summary>
internal sealed class Key(string name, Stage stage, ValueReader reader)
{
    /// <summary>The name with its section, such as <c>link.users</c>.</summary>
    public string Name => name;

    /// <summary>The name's last part, which heads the key's column.</summary>
    public string Column { get; } = name[(name.IndexOf('.') + 1)..];

    public string Section { get; } = name[..Math.Max(0, name.IndexOf('.'))];

    public Stage Stage => stage;

    public ValueReader Reader => reader;

    /// <summary>The place in <see cref="Keys.All"/>.</summary>
    public int Index { get; set; }

    public Setting? Default { get; init; }

    /// <summary>For a key that a point cannot do without: a value to suggest.</summary>
    public string? RequiredExample { get; init; }

    /// <summary>The points that the key applies to, and the words for them; null for all. It may look only at earlier keys.</summary>
    public Condition? Only { get; init; }

    public override string ToString() => name;
}

/// <summary>The points that a key applies to.</summary>
internal sealed record Condition(string Words, Func<Point, bool> Holds);
