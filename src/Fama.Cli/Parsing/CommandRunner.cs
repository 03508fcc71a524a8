using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Fama.Cli.Terminal;
using Fama.Simulation.Text;

namespace Fama.Cli.Parsing;

/// <summary>Parses the command line, runs the command, and turns what it throws into one line and an exit code.</summary>
internal static class CommandRunner
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(RootCommand root, string[] args)
    {
        try
        {
            // Python and MATLAB begin with: --reply FILE LANGUAGE scenario|call
            if (args is ["--reply", var reply, var language, var keys, .. var rest])
                (Messages.Reply, Messages.Wording, args) = (reply, new(Enum.Parse<Language>(language), keys == "scenario"), rest);

            // No response files: a user's file name may start with @.
            var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (Messages.Reply is null && parsed.CommandResult.Command.Arguments.Contains(ChannelOptions.File))
                Messages.Wording = Wording.Flags;

            // The parser takes an unknown option for one more folder, where a command has a list of those.
            var files = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
            if (parsed.Errors.Count > 0 || (!args.Contains("--") && files.Any(file => file.Value is ['-', '-', ..])))
                throw new InputException(Explain(parsed));
            if (parsed.Action is HelpAction)
                return ShowHelp(parsed);
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception exception)
        {
            return Report(exception);
        }
    }

    private static int Report(Exception exception)
    {
        switch (exception)
        {
            case AggregateException { InnerException: { } first }:
                return Report(first);
            case OperationCanceledException:
                Messages.Note("Interrupted.");
                return Interrupted;
            case InputException refusal:
                Messages.Error(refusal.Words.In(Messages.Wording));
                return BadInput;
            case InvalidDataException or FileNotFoundException or DirectoryNotFoundException:
                Messages.Error(exception.Message);
                return BadInput;
            case IOException or UnauthorizedAccessException:
                Messages.Error(exception.Message);
                return Failed;
            case InsufficientMemoryException:
                Messages.Error($"{exception.Message} Use fewer threads, ports or users.");
                return Failed;
            case OutOfMemoryException:
                Messages.Error("out of memory. Use fewer threads, ports or users.");
                return Failed;
            default:
                Messages.Error("this is a fault in Fama. Please report it with the lines below.");
                Console.Error.WriteLine(exception);
                return Failed;
        }
    }

    private static int ShowHelp(ParseResult parsed)
    {
        // The parser names the program after its assembly, Fama.Cli.
        using var help = new StringWriter();
        int code = parsed.Invoke(new InvocationConfiguration { Output = help });
        Console.Out.WriteLine(help.ToString().Replace($"  {RootCommand.ExecutableName} ", "  fama ", StringComparison.Ordinal).TrimEnd());
        if (parsed.CommandResult.Command.Examples() is { Length: > 0 } examples)
        {
            Console.Out.WriteLine();
            Console.Out.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
            foreach (string example in examples)
                Console.Out.WriteLine($"  {example}");
        }
        return code;
    }

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "See fama --help." : $"See fama {command.Name} --help.";

        // A misspelt option may have been taken for a file, which leaves its value unmatched instead.
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(sub => sub.Name)).ToList();
        var words = parsed.Tokens.Select(token => token.Value.Split('=')[0]);
        string? stray = words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word))
            ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
        if (stray is null)
            return $"{parsed.Errors[0].Message} {help}";

        string kind = stray.StartsWith('-') ? "unknown option" : command is RootCommand ? "unknown command" : "unexpected argument";
        return $"{kind} '{stray}'. {(Spelling.Nearest(stray, known) is { } nearest ? $"Did you mean {nearest}?" : help)}";
    }
}
