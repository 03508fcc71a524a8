using Fama.Components;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>The keys of a scenario: Fama's, and then those of the user's own components. Each follows from a declaration.</summary>
internal sealed class KeyTable
{
    private readonly List<Key> keys = [], ofPoints = [], byName = [];
    private readonly Dictionary<string, Key> named = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Parameter, Key> byParameter = [];

    public IReadOnlyList<Key> All => keys;

    /// <summary>The keys that a point has a value for.</summary>
    public IReadOnlyList<Key> OfPoints => ofPoints;

    /// <summary>The same in an order that no later key can change, for the names of stored work.</summary>
    public IReadOnlyList<Key> ByName => byName;

    public Key Of(Parameter parameter) => byParameter[parameter];

    public Key? Find(string name) => named.GetValueOrDefault(name);

    /// <summary>A key's place here. A user's own may be another scenario's, so it goes by its name, and may have none.</summary>
    public int? IndexOf(Key key) => key.IsOwn ? Find(key.Name)?.Index : key.Index;

    /// <summary>These keys, and those that the user's own components bring.</summary>
    public KeyTable With(IReadOnlyList<Plugin> own)
    {
        if (own.All(each => each.Component.Parameters.All(byParameter.ContainsKey)))
            return this;

        var table = new KeyTable();
        keys.ForEach(key => table.Add(key));
        foreach ((Key chooser, Component component) in own)
        {
            var only = new Condition($"{chooser.Column} = \"{component}\"", point => point.Components.Contains(component));
            foreach (Parameter parameter in component.Parameters.Except(byParameter.Keys))
            {
                if (table.Find(parameter.Name) is not null || Spelling.Match(component.Name, keys.Select(key => key.Section)) is not null)
                    throw new InputException($"{parameter} cannot be a key, since '{component}' is a section's name. Choose another name.");
                table.Add(new Key(parameter, table.keys.Count) { Stage = chooser.Stage, BelongsToComponents = true, Only = only });
            }
        }

        return table;
    }

    /// <summary>Adds a key that belongs to the whole scenario, and not to a point.</summary>
    public Key AddOfScenario(Parameter parameter, Condition? only = null) =>
        Add(new Key(parameter, keys.Count) { IsOfScenario = true, Only = only });

    /// <summary>Adds a key that belongs to no component.</summary>
    public Key Add(Parameter parameter, Stage stage, Condition? only = null) =>
        Add(new Key(parameter, keys.Count) { Stage = stage, Only = only });

    /// <summary>Adds the key that puts a component to use.</summary>
    public Key AddSwitch(Component component, Stage stage) =>
        Add(new Key(component.Switch!, keys.Count) { Stage = stage, Switches = component });

    /// <summary>Adds the switch of each component that has one, and then its parameters.</summary>
    public void AddSwitched(IEnumerable<Component> components, Stage stage)
    {
        foreach (Component component in components.Where(component => component.Switch is not null))
            AddParameters(AddSwitch(component, stage));
    }

    /// <summary>Adds the parameters of a key's components, but for those that are there already or are to come later.</summary>
    public void AddParameters(Key chooser, params Parameter[] later)
    {
        var parameters = chooser.Components.SelectMany(component => component.Parameters.Concat(component.OptionalParameters));
        foreach (Parameter parameter in parameters.Except(later).Except(keys.Select(key => key.Parameter)).ToList())
        {
            Add(new Key(parameter, keys.Count)
            {
                Stage = parameter.ShapesTrials ? chooser.Stage : Stage.None,
                BelongsToComponents = true,
                Only = new Condition(Takers(parameter), point => point.Components.Any(component => component.Takes(parameter))),
            });
        }
    }

    private Key Add(Key key)
    {
        // Columns, flags and Python's arguments go by the last part alone.
        if (keys.Find(other => other.Column == key.Column) is { } twin)
            throw new InvalidOperationException($"The keys {twin} and {key} end alike.");
        keys.Add(key);
        (named[key.Name], byParameter[key.Parameter]) = (key, key);
        if (!key.IsOfScenario)
        {
            ofPoints.Add(key);
            byName.Insert(byName.FindLastIndex(other => string.CompareOrdinal(other.Name, key.Name) < 0) + 1, key);
        }

        return key;
    }

    // Such as: covariance = "sample" or "residual".
    private string Takers(Parameter parameter) =>
        string.Join(" or ", keys.Select(key => Takers(parameter, key)).Where(words => words.Length > 0));

    /// <summary>Words for those of a key's components that take a parameter.</summary>
    public static string Takers(Parameter parameter, Key chooser)
    {
        var takers = chooser.Components.Where(component => component.Takes(parameter)).ToList();
        var others = chooser.Components.Except(takers).ToList();
        var named = takers.FindAll(component => component.Family is null);
        if (named.Count > others.Count && others.Count > 0)
            return $"every {chooser.Column} but {Quoted(others, "and")}";

        var families = takers.Select(component => component.Family).OfType<string>().Distinct();
        return string.Join(" or ", named.Count == 0 ? families : families.Prepend($"{chooser.Column} = {Quoted(named, "or")}"));
    }

    private static string Quoted(List<Component> components, string conjunction)
    {
        string[] names = [.. components.Select(component => $"\"{component.Name}\"")];
        return names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} {conjunction} {names[^1]}";
    }
}
