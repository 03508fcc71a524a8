using System.Text;
using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Tests.Scenarios;

/// <summary>Makes the manual's page of keys and Python's signatures from the declarations, and fails where a file differs.</summary>
public class GeneratedFileTests
{
    private const string HowToMake = "Made from the declarations by FAMA_WRITE_DOCS=1 dotnet test tests/Fama.Simulation.Tests --filter Generated";

    private const string Opening = $"""
        <!-- {HowToMake} -->
        # Keys and metrics

        These are all the keys of a [scenario](scenarios.md), and all the metrics of its results. A preset replaces some defaults.

        | key | meaning | values | default |
        | --- | --- | --- | --- |

        """;

    private const string Pairs = """

        ## What works with what

        Every model, method, receiver, link and way of sampling works with every other, except for the pairs in this table. Fama refuses those
        before it starts.

        | this | does not work with | what to do |
        | --- | --- | --- |

        """;

    [Fact]
    public void The_manual_has_every_key_and_metric_as_it_is_declared() => Compare("docs/keys.md", _ => Page());

    [Fact]
    public void Python_has_every_key_as_it_is_declared()
    {
        Compare("python/fama/_declared.py", _ => PythonSignatures.Declared(HowToMake));
        foreach (string function in PythonSignatures.Functions.Keys)
            Compare($"python/fama/_{function}.py", text => PythonSignatures.Module(function, text));
    }

    private static void Compare(string file, Func<string, string> make)
    {
        string path = Repository.File(file), made = make(File.ReadAllText(path));
        if (Environment.GetEnvironmentVariable("FAMA_WRITE_DOCS") is not null)
            File.WriteAllText(path, made);
        Assert.True(made == File.ReadAllText(path), $"{file} is out of date. {HowToMake}");
    }

    private static string Page()
    {
        var page = new StringBuilder(Opening);
        foreach (Key key in Keys.All.GroupBy(key => key.Section).SelectMany(section => section))
        {
            string only = key.Only is { } condition ? $" It is for {condition.Words}." : "";
            string usual = key.Parameter.Default ?? (key.Parameter.Required ? "needed" : "");
            page.Append(Row($"`{key}`", key.Parameter.Summary + only, Values(key.Parameter), usual));
        }

        page.Append(Pairs).AppendJoin("", Refused());
        page.Append("\n## Metrics\n\n| metric | meaning |\n| --- | --- |\n");
        foreach (Metric metric in BuiltInMetrics.All)
            page.Append(Row($"`{metric.Name}`", metric.Summary + (metric.IsExtra ? " Ask for it in `measure.extra`." : "")));
        return page.ToString();
    }

    private static IEnumerable<string> Refused()
    {
        static string Names(IEnumerable<Component> components) => string.Join(", ", components.Select(component => $"`{component}`"));
        foreach ((Key key, Component component) in Keys.OfPoints.SelectMany(key => key.Components, (key, component) => (key, component)))
        {
            string named = key.Switches is null ? $"`{key} = \"{component}\"`" : $"`{key}`";
            foreach (var alike in component.Unsupported.GroupBy(entry => entry.Fix, entry => entry.Feature.Words))
                yield return Row(named, string.Join(", or ", alike), alike.Key);
            if (component.Has(Feature.OneChain))
                yield return Row(named, "more than one RF chain", "Use one chain. A sweep skips the points that have more.");
            foreach ((Feature feature, string lack) in component.Requires)
            {
                Key chooser = Compatibility.ChooserOf(feature);
                var able = chooser.Components.ToLookup(other => other.Has(feature));
                yield return Row(named, $"a {chooser.Column} that {lack}: {Names(able[false])}", $"Use one of {Names(able[true])}.");
            }
        }

        foreach ((Key one, Key other) in Settings.Rivals)
            yield return Row($"`{one}`", $"`{other}`", "Keep one of them.");
    }

    private static string Row(params string[] cells) => $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n";

    private static string Values(Parameter parameter) => parameter switch
    {
        ChoiceParameter choice => string.Join(", ", choice.Choices.Select(name => $"`{name}`")),
        NumberParameter number => $"{(number.AllowsZero ? "0, or " : "")}{NumberReader.Range(number).Split(" from ")[1]} {number.Unit}".TrimEnd(),
        _ => "text",
    };
}
