using Fama.Components;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>The keys that a scenario sets, with their checked values.</summary>
internal sealed class Settings
{
    private Axis?[] axes;
    private readonly Dictionary<Key, Message[]> warnings = [];
    private readonly Dictionary<Key, Entry> replaced = [];
    private readonly HashSet<Key> overridden = [];

    public Settings(string name, IEnumerable<Entry> entries, IEnumerable<Entry> overrides, IReadOnlyList<Plugin> own)
    {
        (Name, Plugins) = (name, own);
        CheckPluginNames();
        Table = Keys.Table.With(own);
        axes = new Axis?[Table.All.Count];
        var replacements = overrides.Select(entry => (Key: KeyOf(entry), Entry: entry)).ToList();
        var seen = new HashSet<Key>();
        foreach (Entry entry in entries)
        {
            Key key = KeyOf(entry);
            if (!seen.Add(key))
                throw new InputException($"{entry.Source}: {key} appears twice. Keep one; a list, such as [2, 4], sweeps a key.");
            if (replacements.Exists(other => other.Key == key || Rivals.Contains((key, other.Key)) || Rivals.Contains((other.Key, key))))
                replaced[key] = entry;
            else
                Read(key, entry);
        }

        foreach ((Key key, Entry entry) in replacements)
        {
            overridden.Add(key);
            Read(key, entry);
        }

        foreach ((Key one, Key other) in Rivals)
        {
            if (this[one] is not null && this[other] is not null)
                throw Refusal(other, $"{other} and {one} exclude each other. Keep one of them.");
        }
    }

    /// <summary>Keys that cannot stand beside each other, so that an override of one replaces the other.</summary>
    public static IReadOnlyList<(Key One, Key Other)> Rivals { get; } =
        [(Keys.Modulation, Keys.Mcs), (Keys.Trials, Keys.Precision), (Keys.Trials, Keys.MaxTrials)];

    /// <summary>The keys that it may set.</summary>
    public KeyTable Table { get; }

    /// <summary>The scenario's file, or what stands for it in messages.</summary>
    public string Name { get; }

    /// <summary>Whether they are the arguments of a call, which runs no trials.</summary>
    public bool IsCall { get; init; }

    /// <summary>The user's own methods and models, whether the scenario names them or not.</summary>
    public IReadOnlyList<Plugin> Plugins { get; }

    /// <summary>Those that it names.</summary>
    public IEnumerable<Plugin> PluginsInUse =>
        Plugins.Where(own => this[own.Key]?.Values.Any(value => value.Component == own.Component) ?? false);

    public IEnumerable<Axis> Given => axes.OfType<Axis>();

    /// <summary>Values that were read, but may not be the ones that were meant.</summary>
    public IEnumerable<Message> Warnings => warnings.Values.SelectMany(lines => lines);

    public Axis? this[Key key] => Table.IndexOf(key) is { } index ? axes[index] : null;

    /// <summary>The same settings with other values of one key.</summary>
    public Settings With(Axis axis)
    {
        var changed = (Settings)MemberwiseClone();
        changed.axes = [.. axes];
        changed.axes[axis.Key.Index] = axis;
        return changed;
    }

    public double? Number(Key key) => this[key]?.Values[0].Number;

    /// <summary>Whether the key was set beside the scenario, as by <c>--set</c>.</summary>
    public bool IsOverridden(Key key) => overridden.Contains(key);

    /// <summary>What overrides took the place of: the scenario's own values, or else its presets'.</summary>
    public IEnumerable<(Key Key, Setting Value)> Replaced() =>
        from key in overridden.Union(replaced.Keys).Intersect(Keys.OfPoints)
        from value in replaced.TryGetValue(key, out Entry? entry)
            ? ValuesOf(key, entry)
            : (this[Keys.Preset]?.Values ?? []).Select(preset => Presets.Value(preset, key)).OfType<Setting>()
        select (key, value);

    /// <summary>Puts the place where the key was set, or else the scenario's name, before a message.</summary>
    public Message At(Key key, Message message) => $"{Message.InScenario($"{this[key]?.Source ?? Name}: ")}{message}";

    public Message At(Key key, string message) => At(key, Message.Of(message));

    public InputException Refusal(Key key, Message message) => new(At(key, message));

    public InputException Refusal(Key key, string message) => new(At(key, message));

    /// <summary>Does some work, and puts the place of a key before whatever that refuses.</summary>
    public T Blaming<T>(Key key, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            throw Refusal(key, refusal.Words);
        }
    }

    /// <inheritdoc cref="Blaming{T}"/>
    public void Blaming(Key key, Action work) => Blaming(key, () => { work(); return true; });

    private void CheckPluginNames()
    {
        foreach (var ofKey in Plugins.GroupBy(own => own.Key, own => own.Component.Name))
        {
            var choice = (ChoiceParameter)ofKey.Key.Parameter;
            var taken = choice.Choices.ToList();
            foreach (string name in ofKey)
            {
                bool wellFormed = Spelling.Fold(name).Length > 0 && !name.Any(c => c == ',' || char.IsControl(c));
                if (!wellFormed || Spelling.Match(name, taken) is not null)
                {
                    throw new InputException(
                        $"A {choice.Noun} of your own cannot be called '{name}'. Give it a name of its own, without a comma.");
                }
                taken.Add(name);
            }
        }
    }

    private void Read(Key key, Entry entry)
    {
        axes[key.Index] = new Axis(key, ValuesOf(key, entry), entry.Source);
        if (key.Parameter is NumberParameter)
            warnings[key] = [.. entry.Items.SelectMany(item => NumberList.Warnings(item.Text, key)).Select(text => At(key, text))];
    }

    private Setting[] ValuesOf(Key key, Entry entry)
    {
        try
        {
            Setting[] values = [.. key.Reader.Read(key, entry.Items, Plugins).Take(Limits.SweepPoints + 1)];
            if (values.Length > Limits.SweepPoints)
                throw new InputException($"{key} lists more values than the limit of 100,000 points. Take fewer, or larger steps.");
            if (values.Length == 0)
                throw new InputException($"{key} is an empty list. Give it a value, or leave the key out.");
            values = [.. values.Distinct()];
            if (values.Length > 1 && key.Parameter.Single)
                throw new InputException($"{key} takes one value, not a list.");
            return values;
        }
        catch (InputException refusal)
        {
            throw new InputException($"{Message.InScenario($"{entry.Source}: ")}{refusal.Words}", refusal);
        }
    }

    private Key KeyOf(Entry entry)
    {
        if (Table.Find(entry.Key) is { } known)
            return known;

        // The same section is the likelier home of a misspelt key, and any section of a misplaced one.
        int dot = entry.Key.LastIndexOf('.');
        string section = entry.Key[..Math.Max(0, dot)], last = entry.Key[(dot + 1)..];
        var neighbours = Keys.All.Where(key => key.Section.Equals(section, StringComparison.OrdinalIgnoreCase)).ToList();
        string? column = Spelling.Match(last + "s", neighbours.Select(key => key.Column))
            ?? Spelling.Match(last, Keys.All.Select(key => key.Column))
            ?? Spelling.Nearest(last, neighbours.Select(key => key.Column))
            ?? Spelling.Nearest(last, Keys.All.Select(key => key.Column));
        var own = Table.All.Where(key => key.IsOwn && key.Name.StartsWith($"{section}.", StringComparison.Ordinal))
            .Select(key => key.Name).ToList();
        var sections = Keys.All.Select(key => key.Section).Where(name => name.Length > 0).Distinct();
        string fix = Keys.OfColumn(column ?? "") switch
        {
            _ when own.Count > 0 => Spelling.Choices(entry.Key, own),
            null when neighbours.Count > 0 && section.Length > 0 =>
                $"[{section}] takes {string.Join(", ", neighbours.Select(key => key.Column))}.",
            null => $"The sections are {string.Join(", ", sections)}; fama init lists their keys.",
            var key when neighbours.Contains(key) || entry.Source.StartsWith("--set", StringComparison.Ordinal) => $"Did you mean {key}?",
            { Section: "" } key => $"Did you mean {key}? It goes above the first [section].",
            var key => $"Did you mean {key}? It goes under [{key.Section}].",
        };
        throw new InputException($"{entry.Source}: unknown key '{entry.Key}'. {fix}");
    }
}
