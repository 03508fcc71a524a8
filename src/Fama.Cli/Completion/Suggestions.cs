using System.CommandLine;
using System.CommandLine.Completions;
using Fama.Selection;
using Fama.Simulation.Scenarios;

namespace Fama.Cli.Completion;

/// <summary>What may follow on a command line. With no suggestion, the shell offers files.</summary>
internal static class Suggestions
{
    /// <summary>The words that could finish <paramref name="line"/>, which runs from the program's name to the cursor.</summary>
    public static IEnumerable<string> For(Command root, string line)
    {
        string[] words = [.. line.TrimStart().Split(' ').Skip(1)];
        if (words.Length == 0)
            return [];
        string typed = words[^1];
        string[] before = [.. words[..^1].Where(word => word.Length > 0)];
        Command? command = before.Length == 0 ? root : root.Subcommands.FirstOrDefault(sub => sub.Name == before[0]);
        if (command is null)
            return [];
        return Candidates(command, before.LastOrDefault(), typed).Where(word => word.StartsWith(typed, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Candidates(Command command, string? previous, string typed)
    {
        if (command.Options.FirstOrDefault(option => option.Name == previous) is { Arity.MinimumNumberOfValues: > 0 } taking)
        {
            return taking.Name switch
            {
                "--method" => Methods.All.Select(method => method.Name),
                "--set" => Keys.All.Select(key => key.Name),
                _ when taking.HelpName?.Split('|') is { Length: > 1 } choices => choices,
                _ => Values(taking),
            };
        }
        return typed.StartsWith('-')
            ? command.Options.Where(option => !option.Hidden).Select(option => option.Name).Union(["--help"])
            : command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name).Concat(command.Arguments.SelectMany(Values));
    }

    private static IEnumerable<string> Values(Symbol symbol) => symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
