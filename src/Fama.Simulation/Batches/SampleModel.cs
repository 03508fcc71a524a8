using Fama.Channels;
using static System.FormattableString;

namespace Fama.Simulation.Batches;

/// <summary>What is done to the power of a user's samples.</summary>
internal enum Scaling
{
    /// <summary>One factor brings the whole array to a mean power of 1, so that SNR means what it does for the other models.</summary>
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

    /// <summary>Reads the samples through.</summary>
    public SampleModel(SampleSet samples, Scaling scaling)
        : base(new FluidAntenna(samples.Shape.Ports, wavelengths: 1))
    {
        this.samples = samples;
        samples.RequireUsable();
        double power = samples.Survey.MeanPower, powerDb = 10 * Math.Log10(power);
        bool scaled = scaling == Scaling.UnitPower;
        Factor = scaled ? 1 / Math.Sqrt(power) : 1;
        Summary = Invariant($"{samples.Summary}. Its mean power is {power:G4}, ") + (scaled
            ? Invariant($"so its gains are multiplied by {Factor:G4} ({-powerDb:+0.00;-0.00} dB); channel.scaling = \"none\" keeps them")
            : Invariant($"and it is not scaled, so its mean SNR is snr_db {powerDb:+ 0.00;- 0.00} dB"));
        Warnings = [.. samples.Assumptions, .. samples.Omissions(), .. scaled ? samples.Outliers() : []];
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

    /// <summary>How the samples were read and scaled.</summary>
    public string Summary { get; }

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override double MeanPower => Factor == 1 ? samples.Survey.MeanPower : 1;

    /// <summary>The sample that a trial takes. Both count from 0, and the sample's number counts the skipped ones too.</summary>
    public long SampleOf(long seed, long trial) => samples.Survey.Usable(SampleOrder.At(trial % Samples, Samples, seed));

    internal override ChannelSampler CreateSampler() => new Sampler(this, createBlock());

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
