using System.CommandLine;
using Fama.Components;
using Fama.Formats;
using Fama.Formats.Text;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;

namespace Fama.Cli.Selecting;

/// <summary>The file argument, and an option for each key that says how a file's numbers are read.</summary>
internal sealed class TextOptions
{
    private readonly Dictionary<Parameter, Option<string>> options = FileModel.Reading.ToDictionary(parameter => parameter, Describe);

    public Argument<string> File { get; } = new("FILE") { Description = "A .mat, .npy, .npz, HDF5 or text file" };

    public void AddTo(Command command)
    {
        command.Add(File);
        foreach (var option in options.Values)
            command.Add(option);
    }

    public ReadOptions Read(ParseResult parsed) => FileModel.OptionsOf(Arguments.Of(
        Given(parsed).Select(given => (given.Parameter, (object)Keys.Of(given.Parameter).Parse(given.Typed).Text))));

    /// <summary>The options as they were given, for a command line that repeats them.</summary>
    public string Repeat(ParseResult parsed) =>
        string.Concat(Given(parsed).Select(given => $" {options[given.Parameter].Name} {ChannelSource.Quote(given.Typed)}"));

    private static Option<string> Describe(Parameter parameter) => new($"--{parameter.Column}")
    {
        HelpName = parameter is ChoiceParameter choice ? string.Join('|', choice.Choices) : "LIST",
        Description = parameter.Summary.TrimEnd('.') + (parameter == FileModel.Columns ? $", from {Heading.Choices}" : ""),
    };

    private IEnumerable<(Parameter Parameter, string Typed)> Given(ParseResult parsed) =>
        from option in options
        let typed = parsed.GetValue(option.Value)
        where typed is not null
        select (option.Key, typed);
}
