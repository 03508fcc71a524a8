using System.Text;
using Fama.Components;
using Fama.Simulation.Scenarios;

namespace Fama.Cli.Commands;

/// <summary>The scenario that <c>fama init</c> writes: a small sweep, and every other key in a comment.</summary>
internal static class ScenarioTemplate
{
    private const int Width = 110;

    private const string Heading = """
        # A Fama scenario. A list, or a range in quotes ("2:20", "0:5:40"), makes a key an axis of the sweep.
        # Keys behind a # are optional. --set KEY=VALUE changes any key from the command line.

        """;

    private static readonly Dictionary<Key, string> Start = new()
    {
        [Keys.Preset] = "\"6ghz-compact\"",
        [Keys.Seed] = "1",
        [Keys.Users] = "\"4:2:16\"",
        [Keys.Snr] = "35",
        [Keys.Modulation] = "\"qpsk\"",
        [Keys.Method] = "[\"ips\", \"ss\", \"cuma\"]",
        [Keys.RfChains] = "[2, 4]",
        [Keys.Trials] = "2000",
    };

    public static string Text()
    {
        var text = new StringBuilder(Heading);
        foreach (var section in Keys.All.GroupBy(key => key.Section))
        {
            text.Append(section.Key.Length > 0 ? $"\n[{section.Key}]\n" : "\n");
            foreach (Key key in section)
            {
                string line = Start.TryGetValue(key, out string? value) ? $"{key.Column} = {value}" : $"# {key.Column} = {Example(key)}";
                Append(text, line, key);
            }
        }

        return text.ToString();
    }

    private static string Example(Key key) =>
        TomlEntries.Spell(key.Parameter.Default ?? key.Parameter.Example ?? (key.Parameter as ChoiceParameter)?.Choices[0] ?? "1");

    // The remark stands in a column of its own, over as many lines as it needs.
    private static void Append(StringBuilder text, string assignment, Key key)
    {
        const int Column = 32;
        string unit = key.Parameter.Unit is { } words ? $" Unit: {words}." : "";
        string choices = key.Parameter is ChoiceParameter choice ? $" Choose from {string.Join(", ", choice.Choices)}." : "";
        string only = key.Only is { } condition ? $" For {condition.Words}." : "";
        string line = $"{assignment} ".PadRight(Column) + "#";
        foreach (string word in $"{key.Parameter.Summary}{unit}{choices}{only}".Split(' '))
        {
            if (line.Length + 1 + word.Length > Width)
            {
                text.Append(line).Append('\n');
                line = new string(' ', Column) + "#";
            }

            line += " " + word;
        }

        text.Append(line).Append('\n');
    }
}
