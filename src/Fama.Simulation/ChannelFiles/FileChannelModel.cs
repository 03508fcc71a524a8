using Fama.Simulation.Samples;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The samples of a file as a channel model, which keeps the file open.</summary>
internal sealed class FileChannelModel : SampleModel, IDisposable
{
    private readonly ChannelFile file;

    private FileChannelModel(ChannelFile file)
        : base(file, file.Source.Scaling) => this.file = file;

    /// <summary>Opens a file and reads it through.</summary>
    public static FileChannelModel Open(ChannelSource source)
    {
        var file = ChannelFile.Open(source);
        try
        {
            return new FileChannelModel(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose() => file.Dispose();
}
