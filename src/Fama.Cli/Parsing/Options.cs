using System.CommandLine;
using Fama.Simulation.Engine;

namespace Fama.Cli.Parsing;

/// <summary>Makes options in one line each, and those that several commands share.</summary>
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

    public static Option<int?> Threads() =>
        new("--threads") { HelpName = "N", Description = "By default all cores. The results do not depend on it." };

    public static Option<string> Part() => Text("--shard", "I/N", "Run part I of N, counting from 1. fama merge joins the parts.");

    /// <summary>The threads that were asked for, or 0 for all cores.</summary>
    public static int ThreadCount(int? asked) =>
        asked is < 1 ? throw new InputException($"--threads {asked}: give 1 or more, or leave it out to use all cores.") : asked ?? 0;

    /// <summary>Where a run goes without <c>--out</c>.</summary>
    public static string UsualFolder(string name, Shard shard) =>
        Path.Combine("results", shard.Count == 1 ? name : $"{name}-shard-{shard.Number}-of-{shard.Count}");
}
