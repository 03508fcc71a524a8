using System.CommandLine;
using Fama.Cli.Completion;
using Fama.Cli.Parsing;
using Fama.Simulation.Text;

namespace Fama.Cli.Commands;

/// <summary><c>fama completion</c>: a script that makes a shell ask Fama what the Tab key should offer.</summary>
internal static class CompletionCommand
{
    private static readonly string[] Shells = ["bash", "zsh", "fish"];

    public static Command Create()
    {
        var shell = new Argument<string?>("SHELL") { Arity = ArgumentArity.ZeroOrOne, Description = string.Join(", ", Shells) };
        shell.CompletionSources.Add(Shells);
        var suggest = new Option<string>("--suggest") { Hidden = true };

        return new Command("completion", "Print the script that turns on Tab completion in a shell.") { shell, suggest }
            .WithExamples("eval \"$(fama completion bash)\"", "fama completion fish > ~/.config/fish/completions/fama.fish")
            .Does((parsed, _) =>
            {
                if (parsed.GetValue(suggest) is { } line)
                {
                    foreach (string word in Suggestions.For(parsed.RootCommandResult.Command, line))
                        Console.WriteLine(word);
                    return;
                }
                string typed = parsed.GetValue(shell) ?? throw new InputException($"name the shell: {string.Join(", ", Shells)}.");
                string name = Spelling.Choose(typed, Shells, "shell");
                using var script = new StreamReader(typeof(CompletionCommand).Assembly.GetManifestResourceStream($"fama.{name}")!);
                Console.Write(script.ReadToEnd());
            });
    }
}
