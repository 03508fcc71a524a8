using Fama.Components;
using Fama.Csi;

namespace Fama.Simulation.Scenarios;

/// <summary>One combination of the sweep's values, with presets and defaults filled in. A key that does not apply has no value.</summary>
internal sealed class Point(KeyTable table, Setting?[] values) : Arguments
{
    /// <summary>The keys of its scenario.</summary>
    public KeyTable Table => table;

    public Setting? this[Key key] => table.IndexOf(key) is { } index ? values[index] : null;

    /// <summary>The components in use.</summary>
    public IReadOnlyList<Use> Uses => field ??= FindUses();

    public IEnumerable<Component> Components => Uses.Select(use => use.Component);

    public Component Model => this[Keys.Model]!.Component!;

    public Component Method => this[Keys.Method]!.Component!;

    public bool FromFile => Model.Has(Feature.Samples);

    public long Seed => (long)Number(Keys.Seed);

    public int Users => Whole(Keys.Users);

    public double SnrDb => Number(Keys.Snr);

    public int RfChains => Whole(Keys.RfChains);

    /// <summary>How the receiver sounds the channel. Null where it knows every port.</summary>
    public SoundingRule? Sounding => ComponentFor<SoundingRule>()?.Create(this);

    /// <summary>Whether a user's own code draws its channel. Checkpoints before format 3 do not name that as a feature.</summary>
    public bool HasPluginChannel => !FromFile && !Keys.Model.Components.Contains(Model);

    public override string? Find(Parameter parameter) => this[table.Of(parameter)]?.Argument;

    public string Text(Key key) => this[key]!.Text;

    public double Number(Key key) => this[key]!.Number;

    public int Whole(Key key) => (int)Number(key);

    public override bool Has(Feature feature) => Uses.Any(use => use.Component.Has(feature) && !use.Component.IsIdle(this));

    /// <summary>The component in use that makes a <typeparamref name="T"/>. Of several it is the one whose key comes last.</summary>
    public Component<T>? ComponentFor<T>() => Components.OfType<Component<T>>().LastOrDefault();

    public T Create<T>() => ComponentFor<T>()!.Create(this);

    public Point With(Key key, Setting? value)
    {
        var changed = (Setting?[])values.Clone();
        changed[key.Index] = value;
        return new Point(table, changed);
    }

    /// <summary>The same point with draws that no run sees, since a scenario's seed is never negative.</summary>
    public Point HeldOut() => With(Keys.Seed, Setting.Of(-1 - Seed));

    /// <summary>
    /// Whether a key shapes one of these stages. The band shapes a CDL channel as well as a coded link, and the modulation shapes
    /// the choices of fast FAMA as well as an uncoded link.
    /// </summary>
    public bool Shapes(Key key, Stage first, Stage last)
    {
        bool IsAmong(Stage stage) => stage >= first && stage <= last;
        if (!key.Parameter.ShapesTrials)
            return IsAmong(key.Stage);
        return (!key.BelongsToComponents && IsAmong(key.Stage))
            || Uses.Any(use => IsAmong(use.Key.Stage) && use.Component.Takes(key.Parameter));
    }

    /// <summary>Names the work up to a stage: two points have the same identity exactly when that work is the same.</summary>
    public string Identity(Stage last) => Identity(Stage.Channel, last);

    /// <summary>Names the settings of some stages. Defaults are left out, so a key that is added later renames no stored work.</summary>
    public string Identity(Stage first, Stage last) =>
        string.Concat(DepartingKeys(first, last).Select(key => $"{key.Name}={Text(key)}\n"));

    public override IEnumerable<Parameter> Departures(Stage first, Stage last) => DepartingKeys(first, last).Select(key => key.Parameter);

    /// <summary>Whether a text that begins with an identity, such as a tally's name, gives a key this value.</summary>
    public static bool Names(string identity, Key key, string value) =>
        $"\n{identity}".Contains($"\n{key}={value}\n", StringComparison.Ordinal);

    /// <summary>A key with its value here, for a message.</summary>
    public IWorded Named(Key key) => new Worded(wording => wording.OfScenario
        ? $"{key} = {this[key]}"
        : wording.Spell(key.Parameter, this[key] is { IsGrid: false, Number: not double.NaN and var number } ? number : Text(key)));

    /// <summary>The point's values of some keys, for a message.</summary>
    public string Describe(IEnumerable<Key> keys) =>
        string.Join(", ", keys.Where(key => this[key] is not null).Select(key => $"{key.Column} = {this[key]}"));

    private IEnumerable<Key> DepartingKeys(Stage first, Stage last) =>
        table.ByName.Where(key => this[key] is { } value && value != key.Default && Shapes(key, first, last));

    private List<Use> FindUses()
    {
        var uses = new List<Use>();
        for (int index = 0; index < values.Length; index++)
        {
            Key key = table.All[index];
            if (values[index] is { } value && (key.Switches ?? value.Component) is { } component)
                uses.Add(new(key, component));
        }

        return uses;
    }
}

/// <summary>A component, and the key that put it to use.</summary>
internal sealed record Use(Key Key, Component Component);
