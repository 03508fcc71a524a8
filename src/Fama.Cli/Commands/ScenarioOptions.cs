using System.CommandLine;
using Fama.Cli.Terminal;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary>The argument and the option of every command that takes a scenario.</summary>
internal sealed class ScenarioOptions
{
    public Argument<string> File { get; } = new("SCENARIO.toml")
    {
        Description = "The scenario, or - for standard input. fama init writes one to start from.",
    };

    public Option<string[]> Set { get; } = Repeated(
        "--set", "KEY=VALUE", "Change a key of the scenario, such as link.snr_db=20. Give it once for each key.");

    /// <summary>Reads the scenario and shows its warnings.</summary>
    public Scenario Load(ParseResult parsed, CancellationToken cancellation = default)
    {
        string path = parsed.GetRequiredValue(File);
        var (text, name, folder) = path == "-"
            ? (new StreamReader(Console.OpenStandardInput()).ReadToEnd(), "standard input", "")
            : (ScenarioText.Read(path), path, Scenario.FolderOf(path));
        var scenario = Scenario.Create(text, name, folder, parsed.GetValue(Set), null, cancellation);
        foreach (string summary in scenario.Files.Summaries)
            Messages.Note(summary);
        foreach (string warning in scenario.Warnings)
            Messages.Warning(warning);
        return scenario;
    }
}
