using Fama.Channels;
using Fama.FastPaths;
using Fama.Propagation;

namespace Fama.ChannelModels;

/// <summary>
/// The true channel of one trial, at any time. Every channel that Fama draws comes from here. A thread keeps one for each model, and
/// draws it again for each trial.
/// </summary>
/// <param name="model">The law to draw from.</param>
/// <param name="powers">Sets the links' mean powers in each trial.</param>
/// <param name="compact">Whether the channel may take a compact form, where <see cref="FastForms"/> has one.</param>
internal sealed class Realization(ChannelModel model, ILinkPowers powers, bool compact)
{
    private readonly Dictionary<(int Users, bool Rounded), double[]> measuredPowers = [];
    private double[] linkPowers = [];
    private ChannelSampler? laterPlain, laterCompact;
    private Channel initial = null!;
    private int users;

    public ChannelSampler Sampler { get; } = compact ? model.CreateFastSampler() : model.CreateSampler();

    /// <summary>For a model that does not state its power: that of each link, given the number of users, rounded or not.</summary>
    public Func<int, bool, double[]>? MeasurePowers { get; init; }

    public TrialKey Key { get; private set; }

    /// <summary>The factor with which trials may be drawn side by side, or null. Such trials share their powers.</summary>
    public LowRankFactor? LowRank => compact && powers is FixedPowers ? model.FastForms?.LowRank : null;

    /// <summary>The mean powers of the first links, for trials side by side.</summary>
    public ReadOnlySpan<double> PowersOf(int links) => ((FixedPowers)powers).Values.AsSpan(0, links);

    /// <summary>A link's mean |gain|² over all draws, which the receiver knows.</summary>
    /// <param name="user">The link.</param>
    /// <param name="rounded">Whether a user's own links of nearly equal power count as equal, so that they can share work.</param>
    public double MeanPower(int user, bool rounded = false)
    {
        if (MeasurePowers is null)
            return model.MeanPower * model.RelativePower(user, rounded) * linkPowers[user];
        if (!measuredPowers.TryGetValue((users, rounded), out double[]? powers))
            measuredPowers[(users, rounded)] = powers = MeasurePowers(users, rounded);
        return powers[user] * linkPowers[user];
    }

    /// <summary>
    /// Sets a trial's powers, and draws its channel at the start, unless the caller has <paramref name="kept"/> that from an earlier draw.
    /// The channel is good until the next draw.
    /// </summary>
    public Channel Draw(long seed, long trial, int users, Channel? kept = null)
    {
        (Key, this.users) = (new TrialKey(seed, trial), users);
        if (linkPowers.Length < users) linkPowers = new double[2 * users];
        powers.Draw(seed, trial, linkPowers.AsSpan(0, users));
        return initial = kept ?? Sampler.Draw(seed, trial, linkPowers.AsSpan(0, users));
    }

    /// <summary>The channel at a time. One after the start is good until another such time is asked for.</summary>
    public Channel At(Instant time, bool staysCompact = false)
    {
        if (time.Angle == 0) return initial;
        ChannelSampler later = compact && staysCompact ? laterCompact ??= model.CreateFastSampler() : laterPlain ??= model.CreateSampler();
        later.MoveTo(time);
        return later.Draw(Key.Seed, Key.Trial, linkPowers.AsSpan(0, users));
    }
}
