using Fama.Components;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Plugins;

/// <summary>Declares an array in the caller's memory as a channel model. It is used as a file's samples would be.</summary>
internal static class ArrayModel
{
    public static Component<SampleSet> Declare(string name, Func<Arguments, SampleSet> samples) => new(name, name, "Your own samples.")
    {
        // The content's hash is kept with those of the files.
        Fingerprint = "array",
        Parameters = [FileModel.Axes, FileModel.PowerScaling, FileModel.Columns],
        Features = FileModel.Declaration.Features,
        Unsupported = FileModel.Declaration.Unsupported,
        Create = samples,
    };
}
