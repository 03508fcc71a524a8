using System.CommandLine;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Links;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Cli.Selecting;

/// <summary><c>--method</c>, and a flag for each parameter that a method declares.</summary>
internal sealed class MethodOptions
{
    private readonly Option<string> chains = new("--rf-chains")
    {
        HelpName = "N",
        Description = "The number of RF chains, and so of ports to choose",
        Required = true,
    };

    private readonly Option<string> method = new("--method")
    {
        HelpName = "LIST",
        Description = $"One or more of {string.Join(", ", Methods.All)} [default: ips]",
    };

    private readonly Option<string> seed = new("--seed")
    {
        HelpName = "N",
        Description = $"The seed of {Takers(each => each.Has(Feature.RandomChoices))} [default: 1]",
    };

    private readonly Dictionary<Parameter, Option<string>> flags = Methods.Parameters.ToDictionary(parameter => parameter, Describe);

    public IEnumerable<Option<string>> All => [chains, method, .. flags.Values, seed];

    /// <summary>receiver.max_sets is --max-sets. Any other section stays, so cuma.rho is --cuma-rho.</summary>
    public static string Flag(Parameter parameter) =>
        "--" + (Keys.Of(parameter).Section == Keys.Method.Section ? parameter.Column : parameter.Name).Replace('.', '-').Replace('_', '-');

    public ChosenMethods Read(ParseResult parsed)
    {
        var methods = (parsed.GetValue(method) ?? "ips").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("")
            .Select(Find).Distinct().ToArray();
        var given = flags.Where(flag => parsed.GetValue(flag.Value) is not null)
            .ToDictionary(flag => flag.Key, flag => Value(flag.Key, parsed.GetValue(flag.Value)!));
        given[MethodParameters.RfChains] = $"{parsed.Whole(chains, 1, Limits.Ports)}";

        var arguments = new NotedArguments(given);
        var warnings = new List<string>();
        foreach (var each in methods)
        {
            if (each.Parameters.FirstOrDefault(parameter => parameter.Required && !given.ContainsKey(parameter)) is { } missing)
                throw new InputException($"{each} needs {Flag(missing)}, as in {Flag(missing)} {missing.Example}.");
            if (each.Refusal(arguments) is (_, { } refusal))
                throw new InputException(Reword(refusal));
            if (each.Warning(arguments) is (_, { } warning))
                warnings.Add(Reword(warning));
        }

        PortSelector[] selectors = [.. methods.Select(each => each.Create(arguments))];
        var idle = given.Keys.Where(parameter => !arguments.WasRead(parameter) && !methods.Any(each => each.Takes(parameter)))
            .Select(parameter => (Flag: Flag(parameter), Takers: Takers(each => each.Takes(parameter)))).ToList();
        if (parsed.GetValue(seed) is not null && !methods.Any(each => each.Has(Feature.RandomChoices)))
            idle.Add((seed.Name, Takers(each => each.Has(Feature.RandomChoices))));
        foreach (var (flag, takers) in idle)
        {
            string hint = takers == "" ? "" : $": it is for {takers}";
            warnings.Add($"{flag} has no effect on {string.Join(" or ", methods.AsEnumerable())}{hint}.");
        }

        return new ChosenMethods(methods, selectors, parsed.Whole(seed, -9e15, 9e15) ?? 1, warnings)
        {
            SetsObjective = given.ContainsKey(MethodParameters.BandObjective),
        };
    }

    private static Component<PortSelector> Find(string name) => Spelling.Fold(name) == FastFama.Declaration.Name
        ? throw new InputException(FastFama.NeedsScenario)
        : Methods.Find(Spelling.Choose(name, [.. Methods.All.Select(each => each.Name)], "method"))!;

    private static string Takers(Func<Component, bool> takes) => string.Join(", ", Methods.All.Where(takes));

    private static Option<string> Describe(Parameter parameter) => new(Flag(parameter))
    {
        HelpName = parameter switch
        {
            ChoiceParameter choice => string.Join('|', choice.Choices),
            NumberParameter number => number.Whole ? "N" : "X",
            _ => "TEXT",
        },
        Description = (Takers(each => each.Takes(parameter)) is { Length: > 0 } takers ? $"For {takers}: " : "")
            + parameter.Summary.TrimEnd('.') + (parameter.Default is { } usual ? $" [default: {usual}]" : ""),
    };

    /// <summary>Reads a flag's value as its key's is read.</summary>
    public static string Value(Parameter parameter, string typed)
    {
        try
        {
            Key key = Keys.Of(parameter);
            return key.Reader.Read(key, [new Item(typed, IsNumber: false)], []).ToList() is [var one] ? one.Text
                : throw new InputException($"{key} takes one value, not '{typed}'.");
        }
        catch (InputException refusal)
        {
            throw new InputException(Reword(refusal.Message), refusal);
        }
    }

    private static string Reword(string message) => Methods.Parameters.Append(MethodParameters.RfChains)
        .Aggregate(message, (text, parameter) => text.Replace(parameter.Name, Flag(parameter), StringComparison.Ordinal));

    /// <summary>The given values, which note the parameters that the methods ask for.</summary>
    private sealed class NotedArguments(Dictionary<Parameter, string> given) : Arguments
    {
        private readonly HashSet<Parameter> read = [];

        public bool WasRead(Parameter parameter) => read.Contains(parameter);

        public override string? Find(Parameter parameter)
        {
            read.Add(parameter);
            return given.GetValueOrDefault(parameter) ?? parameter.Default;
        }
    }
}

/// <summary>
/// The methods that <c>fama select</c> is asked for, each with its selector, and what looks like a slip in their options.
/// </summary>
internal sealed record ChosenMethods(Component[] Declarations, PortSelector[] Selectors, long Seed, IReadOnlyList<string> Warnings)
{
    public required bool SetsObjective { get; init; }

    /// <summary>Refuses a method that cannot work with what the file brings.</summary>
    public void RequireSupport(Feature feature)
    {
        foreach (var method in Declarations)
        {
            foreach (var (_, fix) in method.Unsupported.Where(entry => entry.Feature == feature))
                throw new InputException($"{method} does not work with {feature.Words}. {fix}");
        }
    }
}
