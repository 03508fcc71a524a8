namespace Fama.Channels;

/// <summary>Names one trial. Every random number in it follows from this key.</summary>
/// <param name="Seed">The scenario's seed.</param>
/// <param name="Trial">The trial's number, from 0.</param>
internal readonly record struct TrialKey(long Seed, long Trial);

/// <summary>The true channel of one trial. A thread keeps one for each model, and draws it again for each trial.</summary>
/// <param name="model">The law to draw from.</param>
/// <param name="linkPowers">The mean power of every link that may be drawn, the wanted one first.</param>
internal sealed class Realization(ChannelModel model, double[] linkPowers)
{
    private ChannelSampler? delayedSampler;
    private Ageing? ageing;
    private int users;

    public ChannelSampler Sampler { get; } = model.CreateSampler();

    /// <summary>Where the ports are, which the receiver knows. Null where the scenario does not say.</summary>
    public FluidAntenna? Antenna { get; init; }

    public TrialKey Key { get; private set; }

    /// <summary>The channel when the ports are chosen. It is good until the next draw.</summary>
    public Channel Initial { get; private set; } = null!;

    /// <summary>The channel when the data is sent. It is <see cref="Initial"/> unless it has been aged.</summary>
    public Channel AtData => ageing is null ? Initial : delayedSampler!.Draw(Key.Seed, Key.Trial, LinkPowers);

    /// <summary>The channel when the weights are set.</summary>
    public Channel AtWeights => ageing is { HasStaleWeights: true } ? Initial : AtData;

    public ReadOnlySpan<double> LinkPowers => PowersOf(users);

    /// <inheritdoc cref="ChannelModel.LowRank"/>
    public LowRankFactor? LowRank => model.LowRank;

    /// <summary>The mean powers of the first links.</summary>
    public ReadOnlySpan<double> PowersOf(int links) => linkPowers.AsSpan(0, links);

    /// <summary>A link's mean |gain|² over all draws, which the receiver knows.</summary>
    public double MeanPower(int user) => model.MeanPower * model.RelativePower(user) * linkPowers[user];

    /// <summary>Draws a trial's channel, unless the caller has <paramref name="kept"/> it from an earlier draw.</summary>
    public void Draw(TrialKey key, int users, Channel? kept = null)
    {
        (Key, this.users) = (key, users);
        Initial = kept ?? Sampler.Draw(key.Seed, key.Trial, LinkPowers);
    }

    /// <summary>Sets the delay before the data, or null for none.</summary>
    public void Age(Ageing? delay)
    {
        ageing = delay;
        if (delay is not null) (delayedSampler ??= model.CreateSampler()).Age(delay);
    }
}
