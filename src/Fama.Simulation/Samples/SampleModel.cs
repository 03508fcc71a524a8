using Fama.Channels;

namespace Fama.Simulation.Samples;

/// <summary>What is done to the power of a user's samples.</summary>
internal enum Scaling
{
    /// <summary>One factor brings the wanted link to a mean power of 1, so that SNR means what it does for the other models.</summary>
    UnitPower,

    /// <summary>The gains are taken as they are.</summary>
    None,
}

/// <summary>
/// The user's own samples, from a file or an array, as a channel model. Trials take the usable samples in an order that the seed
/// shuffles, so that the first trials stand for all samples, however those drift. Each pass takes every sample once.
/// </summary>
internal class SampleModel : ChannelModel
{
    private readonly SampleSet samples;
    private readonly Func<SampleBlock> createBlock;
    private readonly double[] relativePowers, roundedPowers;

    /// <summary>Reads the samples through.</summary>
    public SampleModel(SampleSet samples, Scaling scaling)
        : base(new FluidAntenna(samples.Shape.Ports, wavelengths: 1))
    {
        this.samples = samples;
        PowerSpread wanted = samples.Links.Wanted;
        samples.RequireUsable();
        if (wanted.Mean == 0)
            throw new InputException($"{samples.Name}: the wanted user is zero in every sample. Check the axes and the wanted user.");
        if (scaling == Scaling.UnitPower)
            samples.RefuseOutliers(wanted, $"set channel.scaling = \"none\" so that link.snr_db alone sets the noise");

        Factor = scaling == Scaling.UnitPower ? 1 / Math.Sqrt(wanted.Mean) : 1;
        relativePowers = [.. Enumerable.Range(0, Users).Select(samples.Links.RelativePower)];
        roundedPowers = Array.ConvertAll(relativePowers, InWholeDecibels);
        Warnings = [.. samples.Assumptions, .. samples.Omissions(), .. samples.Blockage()];
        Digest = samples.Fingerprint();
        createBlock = samples.PrepareRandomAccess();
    }

    public int Ports => samples.Shape.Ports;

    /// <summary>The most users that a draw can have. Fewer take the wanted one and the first of the others.</summary>
    public int Users => samples.Shape.Users;

    /// <summary>The subcarriers in use.</summary>
    public int Subcarriers => samples.Subcarriers.Length;

    /// <summary>The usable samples.</summary>
    public long Samples => samples.Survey.UsableSamples;

    /// <summary>What every gain is multiplied by.</summary>
    public double Factor { get; }

    /// <summary>A hash of the content, by which a run tells that it has changed.</summary>
    public string Digest { get; }

    /// <summary>The wanted link's mean |gain|² before that factor.</summary>
    public double WantedPower => samples.Links.Wanted.Mean;

    /// <inheritdoc cref="SampleDependence.SamplesAsOne"/>
    public double SamplesAsOne => samples.Links.SamplesAsOne;

    /// <inheritdoc cref="SampleSet.SizesOnly"/>
    public bool SizesOnly => samples.SizesOnly;

    /// <summary>How the samples were read.</summary>
    public string Summary => samples.Summary;

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override double MeanPower => Factor == 1 ? WantedPower : 1;

    /// <summary>The sample that a trial takes. Both count from 0, and the sample's number counts the skipped ones too.</summary>
    public long SampleOf(long seed, long trial) => samples.Survey.Usable(SampleOrder.At(trial % Samples, Samples, seed));

    internal override double RelativePower(int link, bool rounded) => (rounded ? roundedPowers : relativePowers)[link];

    internal override ChannelSampler CreateSampler() => new Sampler(this, createBlock());

    // Links of about the same power then share the work of a sounding. One that is silent gets a power that can be divided by.
    private static double InWholeDecibels(double power) => Math.Pow(10, Math.Round(10 * Math.Log10(Math.Max(power, 1e-30))) / 10);

    private sealed class Sampler(SampleModel model, SampleBlock block) : ChannelSampler
    {
        private readonly DenseChannel channel = new();
        private readonly double[] amplitudes = new double[model.Users];

        public override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
        {
            if (linkPowers.Length > model.Users)
                throw TooManyUsers(linkPowers.Length);
            long sample = model.SampleOf(seed, trial);
            if (sample < block.First || sample >= block.First + block.Count)
                block.Read(sample);
            for (int user = 0; user < linkPowers.Length; user++)
                amplitudes[user] = model.Factor * Math.Sqrt(linkPowers[user]);
            block.CopyTo(channel, sample, amplitudes.AsSpan(0, linkPowers.Length));
            return channel;
        }

        private InputException TooManyUsers(int users) =>
            new($"{model.samples.Name} holds {model.Users} users, and {users} are asked for. Use at most {model.Users}.");
    }
}
