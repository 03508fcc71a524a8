using System.CommandLine;
using System.Runtime.CompilerServices;
using Fama.Cli.Terminal;

namespace Fama.Cli.Parsing;

/// <summary>What every command shares: examples in its help, and an action that can be interrupted.</summary>
internal static class CommandExtensions
{
    private static readonly ConditionalWeakTable<Command, string[]> ExampleLines = [];

    /// <summary>Adds whole command lines to the end of the command's help.</summary>
    public static Command WithExamples(this Command command, params string[] lines)
    {
        ExampleLines.AddOrUpdate(command, lines);
        return command;
    }

    public static string[] Examples(this Command command) => ExampleLines.TryGetValue(command, out string[]? lines) ? lines : [];

    /// <summary>Sets the action. Ctrl-C and SIGTERM cancel its token; it fails by throwing (see <see cref="CommandRunner"/>).</summary>
    public static Command Does(this Command command, Action<ParseResult, CancellationToken> action)
    {
        command.SetAction(parsed =>
        {
            using var interruption = new Interruption();
            using var longSteps = new LongStepBar(interruption.Token);
            action(parsed, interruption.Token);
            return CommandRunner.Done;
        });
        return command;
    }
}
