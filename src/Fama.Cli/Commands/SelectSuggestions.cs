using Fama.Formats;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;

namespace Fama.Cli.Commands;

/// <summary>
/// The select commands that <c>fama inspect</c> offers. Each is planned as select would plan it, so it runs. The order of three axes or
/// more is never guessed: an array that needs the user's word gets select's question in place of a command.
/// </summary>
internal sealed class SelectSuggestions(ArrayFile file, ChannelSource source, string furtherOptions)
{
    private const int MostArrays = 6;

    // The ways in which a vector, a matrix or several vectors may lie.
    private static readonly string[] Readings =
        ["port", "port,user", "user,port", "sample,port", "port,sample", "sample:port", "user:port"];

    /// <summary>Lines to show: commands, with what they read where there is a choice, and questions.</summary>
    public (List<string> Commands, List<string> Questions) For(List<ArrayGroup> groups, List<ArrayGroup> fitting)
    {
        List<string> commands = [], questions = [];
        foreach (string path in Paths(groups, fitting).Take(MostArrays))
        {
            var plain = source with { Variable = path.Length > 0 ? path : null };
            try
            {
                commands.Add(Command(plain, Plan(plain)));
            }
            catch (InvalidDataException question)
            {
                var offers = Alternatives(plain).ToList();
                foreach (var (stated, shape) in offers)
                    commands.AddRange($"  # if it holds {shape}", Command(stated, shape));
                if (offers.Count == 0)
                    questions.Add(question.Message);
            }
        }
        return (commands, questions);
    }

    private static IEnumerable<string> Paths(List<ArrayGroup> groups, List<ArrayGroup> fitting)
    {
        var pairs = ArrayGroup.Pairs(fitting).ToList();
        var parts = pairs.SelectMany(pair => new[] { pair.Real, pair.Imaginary }).ToHashSet();
        return pairs.Select(pair => $"{pair.Real.Path},{pair.Imaginary.Path}")
            .Concat(fitting.Where(group => !parts.Contains(group)).Select(group => group.WithUserAmong(groups) ?? group.Path));
    }

    private IEnumerable<(ChannelSource Source, SampleShape Shape)> Alternatives(ChannelSource plain)
    {
        var offers = new List<(ChannelSource Source, SampleShape Shape)>();
        foreach (var stated in Readings.Select(axes => plain with { Axes = axes }))
        {
            try
            {
                offers.Add((stated, Plan(stated)));
            }
            catch (InvalidDataException)
            {
                // This reading does not fit the array.
            }
        }
        return offers.Where(offer => offer.Shape.Ports > 1 && offer.Shape.Users <= offer.Shape.Ports).DistinctBy(offer => offer.Shape);
    }

    private SampleShape Plan(ChannelSource stated)
    {
        var choice = new ArrayChoice(file, stated);
        choice.First.Check?.Invoke();
        var layout = new AxisLayout(choice, stated);
        StatedValues.For(choice, layout, stated);
        WantedUser.Check(choice.First.UserNames, stated);
        return new SampleShape(layout.Samples, layout.Ports, layout.Users, layout.Subcarriers);
    }

    private string Command(ChannelSource stated, SampleShape shape)
    {
        string Option(string name, string? value) => value is null ? "" : " " + source.Spell(name, value);
        int chains = StatedValues.AreSizes(new ArrayChoice(file, stated), stated) ? 1 : Math.Min(shape.Ports, 2);
        return $"  fama select {Wording.Quote(source.Path)}{Option("var", stated.Variable)}{Option("axes", stated.Axes)}"
            + $" --rf-chains {chains}{furtherOptions}";
    }
}
