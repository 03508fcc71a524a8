using System.CommandLine;
using Fama.Components;
using Fama.Simulation.Scenarios;

namespace Fama.Cli.Parsing;

/// <summary>A flag for each of some scenario keys, with its help made from the key's declaration.</summary>
internal sealed class KeyOptions(IEnumerable<Key> keys)
{
    private readonly Dictionary<Key, Option<string>> flags = keys.ToDictionary(key => key, Describe);

    public IEnumerable<Option<string>> All => flags.Values;

    public Option<string> this[Key key] => flags[key];

    public Dictionary<Key, string> Given(ParseResult parsed) =>
        flags.Keys.Where(key => parsed.GetValue(flags[key]) is not null).ToDictionary(key => key, key => parsed.GetValue(flags[key])!);

    private static Option<string> Describe(Key key)
    {
        string takers = string.Join(", ", Keys.Method.Components.Where(method => method.Parameters.Contains(key.Parameter)));
        string unit = key.Parameter.Unit is { } words ? $" Unit: {words}." : "";
        string usual = key.Parameter.Default is { } value ? $" [default: {value}]" : "";
        return new(key.In(Wording.Flags))
        {
            HelpName = key.Parameter switch
            {
                ChoiceParameter choice => string.Join('|', choice.Choices),
                NumberParameter { AllowsGrid: true } side => side.Whole ? "N1xN2" : "W|W1xW2",
                NumberParameter number => number.Whole ? "N" : "X",
                _ => "LIST",
            },
            Description = (takers.Length > 0 ? $"For {takers}: " : "") + key.Parameter.Summary + unit + usual,
        };
    }
}
