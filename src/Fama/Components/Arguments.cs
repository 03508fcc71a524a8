using System.Globalization;

namespace Fama.Components;

/// <summary>The values that parameters have at one point of a sweep, or in one call. They have been checked already.</summary>
internal abstract class Arguments
{
    /// <summary>These values, and every other parameter at its default.</summary>
    public static Arguments Of(params IEnumerable<(Parameter Parameter, object Value)> values) => new Given(values);

    /// <summary>A parameter's value as text, or null where it has none.</summary>
    public abstract string? Find(Parameter parameter);

    /// <summary>The parameters that are off their defaults, and shape one of these stages.</summary>
    public abstract IEnumerable<Parameter> Departures(Stage first, Stage last);

    public bool Has(Parameter parameter) => Find(parameter) is not null;

    /// <summary>Whether a component in use brings this into the trial.</summary>
    public virtual bool Has(Feature feature) => false;

    public string Text(Parameter parameter) => Find(parameter) ?? throw new InputException($"{parameter} is missing.");

    public double Number(Parameter parameter) => Parse(Text(parameter));

    public int Whole(Parameter parameter) => (int)Number(parameter);

    /// <summary>The two sides of a grid such as 150x3. The second is null for a single number.</summary>
    public (double First, double? Second) Grid(Parameter parameter)
    {
        string[] sides = Text(parameter).Split('x');
        return (Parse(sides[0]), sides.Length > 1 ? Parse(sides[1]) : null);
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private sealed class Given(IEnumerable<(Parameter Parameter, object Value)> values) : Arguments
    {
        private readonly Dictionary<Parameter, object> given = values.ToDictionary();

        public override string? Find(Parameter parameter) =>
            given.TryGetValue(parameter, out object? value) ? Convert.ToString(value, CultureInfo.InvariantCulture) : parameter.Default;

        public override IEnumerable<Parameter> Departures(Stage first, Stage last) => given.Keys;
    }
}
