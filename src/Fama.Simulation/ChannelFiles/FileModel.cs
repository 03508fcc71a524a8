using Fama.Components;
using Fama.Formats;
using Fama.Simulation.Samples;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The declaration of the model <c>file</c>: the user's own samples.</summary>
internal static class FileModel
{
    public static TextParameter Path { get; } = new(
        "channel.path", "The file of channels. A relative path starts from the scenario's folder.")
    {
        Required = true,
        Example = "channels.mat",
    };

    public static TextParameter Variable { get; } = new("channel.var", "The array in the file, where it has several.") { Example = "H" };

    public static TextParameter Axes { get; } = new("channel.axes", "What the array's axes run over.")
    {
        JoinsWords = true,
        Example = "sample,port,user",
    };

    public static NumberParameter User { get; } = new("channel.user", 1, Limits.Users, "The wanted one of the file's users.")
    {
        Whole = true,
        Default = "1",
        Label = "Wanted user",
        Phrase = "user {0}",
    };

    public static TextParameter Skipped { get; } = new("channel.skip_subcarriers", "The file's subcarriers to leave out, counted from 1.")
    {
        JoinsWords = true,
        Example = "1:6,129",
    };

    public static ChoiceParameter PowerScaling { get; } =
        new("channel.scaling", ["unit-power", "none"], "Whether your samples are scaled to a wanted link of mean power 1, or not.")
        {
            Default = "unit-power",
        };

    public static TextParameter Columns { get; } = new("channel.columns", "What a table's columns, or the values of a real array, hold.")
    {
        JoinsWords = true,
        Example = "port,user,db,deg",
    };

    public static ChoiceParameter Mark { get; } =
        new("channel.decimal", ["point", "comma"], "A table's decimal mark, where its numbers leave that open.")
        {
            Noun = "decimal mark",
            Example = "comma",
        };

    public static ChoiceParameter Phase { get; } = new("channel.phase", ["deg", "rad"], "The unit of a table's phases.")
    {
        Noun = "unit of phase",
        Example = "deg",
    };

    public static ChoiceParameter Header { get; } = new("channel.header", ["yes", "no"], "Whether a first row of numbers heads a table.")
    {
        Noun = "choice of header",
        Aliases = [("true", "yes"), ("false", "no")],
        Example = "yes",
    };

    /// <summary>The settings that say how a file's numbers are read. Each is also an option of the commands that read one.</summary>
    public static IReadOnlyList<Parameter> Reading { get; } = [Columns, Mark, Phase, Header];

    public static Component<ChannelSource> Declaration { get; } = new("file", "file", "Your own samples.")
    {
        // An array's points have this revision too.
        Revision = 3,
        Parameters = [Path, Variable, Axes, User, Skipped, PowerScaling, .. Reading],
        Features = [Feature.Samples],
        Create = arguments => new ChannelSource(arguments.Text(Path))
        {
            Variable = arguments.Find(Variable),
            Axes = arguments.Find(Axes),
            WantedUser = arguments.Whole(User) - 1,
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(arguments.Find(Skipped), Skipped, indexBase: 1),
            Scaling = ScalingOf(arguments),
            Options = OptionsOf(arguments),
            Wording = Wording.Scenario,
        },
    };

    public static Scaling ScalingOf(Arguments arguments) => arguments.Find(PowerScaling) == "none" ? Scaling.None : Scaling.UnitPower;

    public static ReadOptions OptionsOf(Arguments arguments)
    {
        bool? Is(Parameter parameter, string choice) => arguments.Find(parameter) is { } given ? given == choice : null;

        return new()
        {
            Columns = arguments.Find(Columns),
            DecimalComma = Is(Mark, "comma"),
            PhaseInDegrees = Is(Phase, "deg"),
            Header = Is(Header, "yes"),
        };
    }
}
