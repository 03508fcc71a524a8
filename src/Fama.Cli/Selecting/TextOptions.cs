using System.CommandLine;
using Fama.Formats;
using Fama.Simulation.Text;

namespace Fama.Cli.Selecting;

/// <summary>The file argument, and the options that settle what a text file leaves open.</summary>
internal sealed class TextOptions
{
    private readonly Option<string> mark = new("--decimal") { HelpName = "point|comma", Description = "Text files: the decimal mark, where the numbers leave it open" };
    private readonly Option<string> phase = new("--phase") { HelpName = "deg|rad", Description = "Text files: the unit of phase columns whose heading gives none" };
    private readonly Option<string> header = new("--header") { HelpName = "yes|no", Description = "Text files: whether a first row of numbers heads the columns" };

    public Argument<string> File { get; } = new("FILE") { Description = "A .mat, .npy, .npz, HDF5 or text file" };

    public void AddTo(Command command)
    {
        command.Add(File);
        command.Add(mark);
        command.Add(phase);
        command.Add(header);
    }

    public ReadOptions Read(ParseResult parsed)
    {
        bool? Is(Option<string> option, string yes, string no) => parsed.GetValue(option) is { } typed ? Spelling.Choose(typed, [yes, no], $"value of {option.Name}") == yes : null;

        return new ReadOptions { DecimalComma = Is(mark, "comma", "point"), PhaseInDegrees = Is(phase, "deg", "rad"), Header = Is(header, "yes", "no") };
    }

    /// <summary>The options as they were given, for a command line that repeats them.</summary>
    public string Repeat(ParseResult parsed) => string.Concat(new[] { mark, phase, header }.Select(option => parsed.GetValue(option) is { } value ? $" {option.Name} {value}" : ""));
}
