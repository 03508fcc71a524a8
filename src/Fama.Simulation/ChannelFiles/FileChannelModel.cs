using Fama.Channels;

namespace Fama.Simulation.ChannelFiles;

/// <summary>
/// The user's own samples as a channel model. Trial t takes usable sample t mod <see cref="Samples"/>, whatever the seed.
/// One factor scales the whole array to a mean power of 1, so that SNR means what it does for the other models.
/// </summary>
internal sealed class FileChannelModel : ChannelModel, IDisposable
{
    private const long SharedBytes = 64 << 20, BlockBytes = 2 << 20;

    private readonly ChannelFile file;
    private readonly SampleBlock? whole;

    private FileChannelModel(ChannelFile file)
        : base(new FluidAntenna(file.Layout.Ports, wavelengths: 1))
    {
        this.file = file;
        Warnings = [.. file.Doubts, .. file.Omissions];
        Digest = file.Fingerprint();
        if (file.Layout.Samples <= SharedBytes / (16L * file.Layout.SampleEntries))
        {
            whole = new SampleBlock(file, (int)file.Layout.Samples);
            whole.Read(0);
        }
    }

    public int Ports => file.Layout.Ports;

    /// <summary>The most users that a draw can have. Fewer take the first ones.</summary>
    public int Users => file.Layout.Users;

    /// <summary>The subcarriers in use.</summary>
    public int Subcarriers => file.Survey.Subcarriers.Length;

    /// <summary>The usable samples.</summary>
    public long Samples => file.Survey.UsableSamples;

    /// <summary>A hash of the file's content, by which a run tells that the file has changed.</summary>
    public string Digest { get; }

    /// <summary>How the shape was read.</summary>
    public string Summary => file.Summary;

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Opens a file as a scenario's <c>path</c>, <c>var</c> and <c>axes</c> describe it, and reads it through once.</summary>
    public static FileChannelModel Open(string path, string? variable, string? axes, CancellationToken cancellation = default)
    {
        var file = ChannelFile.Open(new ChannelSource(path) { Variable = variable, Axes = axes, InScenario = true, Options = new() { Cancellation = cancellation } });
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

    internal override ChannelSampler CreateSampler() =>
        new Sampler(file, whole ?? new SampleBlock(file, (int)Math.Max(1, BlockBytes / (16L * file.Layout.SampleEntries))));

    private sealed class Sampler(ChannelFile file, SampleBlock block) : ChannelSampler
    {
        private readonly DenseChannel channel = new();
        private readonly double[] amplitudes = new double[file.Layout.Users];

        public override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
        {
            if (linkPowers.Length > amplitudes.Length)
                throw TooManyUsers(linkPowers.Length);
            long sample = file.Survey.Usable(trial % file.Survey.UsableSamples);
            if (sample < block.First || sample >= block.First + block.Count)
                block.Read(sample);
            for (int user = 0; user < linkPowers.Length; user++)
                amplitudes[user] = Math.Sqrt(linkPowers[user] / file.Survey.MeanPower);
            block.CopyTo(channel, sample, amplitudes.AsSpan(0, linkPowers.Length));
            return channel;
        }

        private InputException TooManyUsers(int users) => new($"{file.Source.Path} holds {amplitudes.Length} users, and {users} are asked for. Use at most {amplitudes.Length}.");
    }
}
