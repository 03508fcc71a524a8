using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Formats;

namespace Fama.Cli.Commands;

/// <summary><c>fama init</c>.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The file to write, or - for standard output.",
            DefaultValueFactory = _ => "scenario.toml",
        };
        return new Command("init", "Write a commented scenario to start from.") { file }
            .WithExamples("fama init sweep.toml")
            .Does((parsed, _) =>
            {
                string path = parsed.GetRequiredValue(file);
                if (path == "-")
                {
                    Console.Out.Write(ScenarioTemplate.Text());
                    return;
                }
                if (path.Length == 0 || Path.Exists(path))
                    throw new InputException($"'{path}' is taken. Give another name, such as fama init sweep.toml.");
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                AtomicFile.WriteText(path, ScenarioTemplate.Text());
                Messages.Note($"Wrote {path}. Edit it, then: fama run {path}");
            });
    }
}
