using Fama.Components;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The declaration of the model <c>file</c>: the user's own samples.</summary>
internal static class FileModel
{
    public static TextParameter Path { get; } = new("channel.path", "The file of channels. A relative path starts from the scenario's folder.")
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

    public static Component<ChannelSource> Declaration { get; } = new("file", "file", "Your own samples.")
    {
        Parameters = [Path, Variable, Axes],
        Features = [Feature.Samples],
        Create = arguments => new ChannelSource(arguments.Text(Path)) { Variable = arguments.Find(Variable), Axes = arguments.Find(Axes) },
    };
}
