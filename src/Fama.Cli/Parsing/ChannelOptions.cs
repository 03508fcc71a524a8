using System.CommandLine;
using Fama.Cli.Terminal;
using Fama.Components;
using Fama.Formats.Text;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Parsing;

/// <summary>The argument and the options of every command that takes a file of channels.</summary>
internal sealed class ChannelOptions
{
    private readonly KeyOptions reading = new(FileModel.Reading.Select(Keys.Of));
    private readonly Option<string>
        variable = Text("--var", "NAME", "The array: H, 'c{2}.gain', 'c{:}' for a cell of samples, or H_re,H_im"),
        axes = Text("--axes", "LIST", "Its axes in the order of its shape, from sample, port, user, subcarrier, reim; "
            + "user:port takes a cell's elements as users [default: port,user]"),
        user = Text("--user", "K", "The wanted transmitter, which comes first; the others interfere [default: the first]"),
        indexBase = Text("--index-base", "0|1", "What ports, samples, users and subcarriers count from [default: 1]");

    /// <param name="command">Takes the options.</param>
    /// <param name="choosesArray">False for a command that looks at the whole file.</param>
    public ChannelOptions(Command command, bool choosesArray = true)
    {
        reading[Keys.Of(FileModel.Columns)].Description += $" Choose from {Heading.Choices}.";
        command.Add(File);
        foreach (var option in reading.All.Concat(choosesArray ? [variable, axes, user, indexBase] : []))
            command.Add(option);
    }

    public static Argument<string> File { get; } = new("FILE") { Description = "A .mat, .npy, .npz, HDF5 or text file" };

    public ChannelSource Read(ParseResult parsed, CancellationToken cancellation)
    {
        var given = Arguments.Of(reading.Given(parsed).Select(each => (each.Key.Parameter, (object)each.Key.Parse(each.Value).Text)));
        int first = (int)(parsed.Whole(indexBase, 0, 1) ?? 1);

        // MATLAB's file is only a copy of its user's array.
        string? copy = Messages.Wording.Language == Language.Matlab ? parsed.GetValue(File) : null;
        return new ChannelSource(copy is null ? parsed.GetRequiredValue(File) : "H")
        {
            Copy = copy,
            Variable = parsed.GetValue(variable),
            Axes = parsed.GetValue(axes),
            WantedUser = (int)(parsed.Whole(user, first, Limits.Users) ?? first) - first,
            StatesWantedUser = parsed.GetValue(user) is not null,
            IndexBase = first,
            Wording = Messages.Wording,
            Options = FileModel.OptionsOf(given) with { Cancellation = cancellation },
        };
    }

    /// <summary>How the numbers are to be read, for a command line that repeats it.</summary>
    public string Repeat(ParseResult parsed) =>
        string.Concat(reading.Given(parsed).Select(each => " " + Wording.Flags.Spell(each.Key.Parameter, each.Value)));
}
