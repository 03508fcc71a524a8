using System.CommandLine;
using Fama.Cli.Terminal;
using Fama.Simulation;
using Fama.Simulation.Engine;
using Fama.Simulation.Text;

namespace Fama.Cli.Parsing;

/// <summary>Makes options in one line each, and reads those that several commands share.</summary>
internal static class Options
{
    public static Option<T> Value<T>(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static Option<T> Value<T>(string name, string value, string help, T usual) =>
        new(name) { HelpName = value, Description = help, DefaultValueFactory = _ => usual };

    public static Option<T> Needed<T>(string name, string value, string help) =>
        new(name) { HelpName = value, Description = help, Required = true };

    public static Option<string> Text(string name, string value, string help) => Value<string>(name, value, help);

    public static Option<string[]> Repeated(string name, string value, string help) => Value<string[]>(name, value, help);

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help };

    public static Option<string> Threads() => Text("--threads", "N", "By default all cores. The results do not depend on it.");

    public static Option<string> Part() => Text("--shard", "I/N", "Run part I of N, counting from 1. fama merge joins the parts.");

    /// <summary>Reads a whole number. Its option takes text, so that 1e6 is a count and a bad value is told the limits.</summary>
    public static long? Whole(this ParseResult parsed, Option<string> option, double min, double max) =>
        NumberList.ParseWhole(parsed.GetValue(option), new Term(option.Name), min, max);

    /// <summary>Reads a list of whole numbers, and warns of a range that seems to be in Python's order.</summary>
    public static int[] Wholes(this ParseResult parsed, Option<string> option, int min, int max)
    {
        string typed = parsed.GetRequiredValue(option);
        int[] numbers = NumberList.ParseIntegers(typed, option.Name, min, max);
        foreach (Message warning in NumberList.Warnings(typed, option.Name))
            Messages.Warning(warning);
        return numbers;
    }

    public static int ThreadCount(this ParseResult parsed, Option<string> threads) =>
        (int)(parsed.Whole(threads, 1, Scenario.MostThreads) ?? Environment.ProcessorCount);

    /// <summary>Where a run goes without <c>--out</c>.</summary>
    public static string UsualFolder(string name, Shard shard) =>
        Path.Combine("results", shard.Count == 1 ? name : $"{name}-shard-{shard.Number}-of-{shard.Count}");
}
