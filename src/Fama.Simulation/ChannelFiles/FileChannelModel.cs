using Fama.Simulation.Batches;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The samples of a file as a channel model, which keeps the file open.</summary>
internal sealed class FileChannelModel : SampleModel, IDisposable
{
    private readonly ChannelFile file;

    private FileChannelModel(ChannelFile file, Scaling scaling)
        : base(file, scaling) => this.file = file;

    /// <summary>Opens a file as a scenario's <c>path</c>, <c>var</c> and <c>axes</c> describe it, and reads it through.</summary>
    public static FileChannelModel Open(string path, string? variable, string? axes, CancellationToken cancellation = default) =>
        Open(new ChannelSource(path) { Variable = variable, Axes = axes, InScenario = true, Options = new() { Cancellation = cancellation } });

    public static FileChannelModel Open(ChannelSource source, Scaling scaling = Scaling.UnitPower)
    {
        var file = ChannelFile.Open(source);
        try
        {
            return new FileChannelModel(file, scaling);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose() => file.Dispose();
}
