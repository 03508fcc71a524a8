using Fama.Components;

namespace Fama.Simulation.Scenarios;

/// <summary>A parameter as a scenario key: how its values are read, and when it applies.</summary>
internal sealed class Key : IWorded
{
    public Key(Parameter parameter, int index)
    {
        (Parameter, Index) = (parameter, index);
        Section = parameter.Name[..^parameter.Column.Length].TrimEnd('.');
        IsOwn = parameter.Column.Contains('.');
        Reader = ValueReader.For(parameter);
        Default = parameter.Default is { } text ? Parse(text) : null;
    }

    public Parameter Parameter { get; }

    /// <summary>The place in its <see cref="KeyTable"/>.</summary>
    public int Index { get; }

    /// <summary>The name with its section, such as <c>link.users</c>.</summary>
    public string Name => Parameter.Name;

    /// <summary>The name's last part, which heads the key's column.</summary>
    public string Column => Parameter.Column;

    public string Section { get; }

    /// <summary>Whether it is a parameter of a user's own component. It then has no section, and its column has its whole name.</summary>
    public bool IsOwn { get; }

    /// <summary>Whether it holds for the whole scenario, so that no point has a value for it.</summary>
    public bool IsOfScenario { get; init; }

    public ValueReader Reader { get; }

    public Setting? Default { get; }

    /// <summary>
    /// The stage that a general key shapes. A component's parameter shapes its component's: see <see cref="Point.Shapes"/>.
    /// </summary>
    public Stage Stage { get; init; } = Stage.None;

    /// <summary>Whether the key applies only where a component that takes it is in use.</summary>
    public bool BelongsToComponents { get; init; }

    /// <summary>The points that the key applies to; null for all. It may look only at earlier keys.</summary>
    public Condition? Only { get; init; }

    /// <summary>The component that is in use wherever this key has a value.</summary>
    public Component? Switches { get; init; }

    /// <summary>The built-in components that this key can put to use.</summary>
    public IReadOnlyList<Component> Components => Switches is not null ? [Switches] : (Parameter as ComponentParameter)?.Components ?? [];

    /// <summary>The default beside the earlier keys of a point.</summary>
    public Setting? DefaultAt(Point point) => Parameter.DefaultBeside?.Invoke(point) is { } text ? Parse(text) : Default;

    /// <summary>Reads one value.</summary>
    public Setting Parse(string text) => Reader.Read(this, [new Item(text, IsNumber: false)], []).ToList() is [var one]
        ? one
        : throw new InputException($"{this} takes one value, not '{text}'.");

    public string In(Wording wording) => Parameter.In(wording);

    public override string ToString() => Name;
}

/// <summary>The points that a key applies to, and the words for them.</summary>
internal sealed record Condition(string Words, Func<Point, bool> Holds);
