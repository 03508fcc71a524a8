using Fama.ChannelModels;
using Fama.Channels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>A channel of delayed taps, seen on the subcarriers of an OFDM band. Nothing moves within a draw.</summary>
public abstract class WidebandModel : ChannelModel
{
    internal const double MaxDelaySpreadNs = 1e6;

    private readonly ClusterTable table;
    private readonly Lazy<TapSpectrum> spectrum;

    private protected WidebandModel(
        FluidAntenna antenna, OfdmCarrier carrier, ClusterTable table, double delaySpreadNs, Func<ClusterTable, Multipath> multipathOf)
        : base(antenna, multipathOf(table) with { DelaysNs = [.. table.Clusters.Select(cluster => cluster.Delay * delaySpreadNs)] })
    {
        ArgumentNullException.ThrowIfNull(carrier);
        if (delaySpreadNs is not (>= 0 and <= MaxDelaySpreadNs))
            throw new InputException(FormattableString.Invariant(
                $"The delay spread is {delaySpreadNs} ns. Give it in nanoseconds, from 0 to {MaxDelaySpreadNs}."));
        (Carrier, this.table, DelaySpreadNs) = (carrier, table, delaySpreadNs);
        spectrum = new(() => new TapSpectrum(carrier, DelaysNs));
    }

    internal OfdmCarrier Carrier { get; }

    /// <summary>The rms delay spread.</summary>
    internal double DelaySpreadNs { get; }

    internal double LongestDelayNs => DelaysNs.Max();

    /// <summary>
    /// The share of a link's power that its late taps turn into interference, Σ p·(1 − c²).
    /// A tap with the delay τ fills only the part c = 1 − (τ − prefix)/symbol of the receiver's window.
    /// </summary>
    internal double LeakedShare => table.Clusters.Zip(DelaysNs, Leak).Sum();

    /// <summary>One delay a tap, in the table's order.</summary>
    internal double[] DelaysNs => Received!.Multipath.DelaysNs;

    /// <summary>An even number of subcarriers for selection to look at, in place of the usual rule.</summary>
    internal int? FixedCombSize { get; init; }

    internal int CombSize(int users, int chains, Objective objective = Objective.Rate) =>
        FixedCombSize ?? SubcarrierComb.Count(Carrier, DelaySpreadNs, users, chains, objective);

    internal sealed override ChannelSampler CreateSampler() => new Sampler(new TappedChannel(Received!, spectrum.Value, CombSize));

    /// <summary>Declares the five profiles of a family, such as <c>cdl-a</c> to <c>cdl-e</c>.</summary>
    private protected static IReadOnlyList<Component<ChannelModel>> Declare(
        string family, string summary, Parameter[] parameters, Func<Arguments, DelayProfile, WidebandModel> create) =>
    [
        .. Enum.GetValues<DelayProfile>().Select(profile =>
            new Component<ChannelModel>($"{family}-{profile}".ToLowerInvariant(), $"{family}-{profile}".ToUpperInvariant(), summary)
            {
                Family = $"the {family} models",
                Parameters =
                [
                    ModelParameters.Ports, ModelParameters.Size, ModelParameters.DelaySpread,
                    ModelParameters.Prbs, ModelParameters.Spacing, ModelParameters.Prefix, .. parameters,
                ],
                Features = [Feature.Wideband],
                Create = arguments => create(arguments, profile),
            }),
    ];

    private double Leak(Cluster cluster, double delayNs)
    {
        double symbolNs = 1e6 / Carrier.SpacingKhz;
        double c = Math.Clamp(1 - (delayNs - Carrier.CyclicPrefixNs) / symbolNs, 0, 1);
        return c == 1 ? 0 : table.Share(cluster) * (1 - c * c);
    }

    private sealed class Sampler(TappedChannel channel) : ChannelSampler
    {
        public override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
        {
            channel.Reset(seed, trial, linkPowers, ReusableLinks(seed, trial, linkPowers), Doppler);
            return channel;
        }
    }
}
