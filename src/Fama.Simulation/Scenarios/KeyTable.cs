using Fama.Components;

namespace Fama.Simulation.Scenarios;

/// <summary>Builds the list of keys. The keys of a component follow from its declaration.</summary>
internal sealed class KeyTable
{
    private readonly List<Key> keys = [];

    public IReadOnlyList<Key> Keys => keys;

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
        {
            AddParameters(AddSwitch(component, stage));
        }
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
