using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Fama.Analysis;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Links;
using Fama.Simulation.Statistics;
using MathNet.Numerics;
using static System.FormattableString;

namespace Fama.Simulation.Measuring;

/// <summary>The outage of the best single port, on the models that are made of blocks: see <see cref="BestPortOutage"/>.</summary>
internal static class OutageTheoryMetric
{
    // A closed form without the noise is given only where the noise would raise the outage by less than this factor.
    private const double Noticeable = 1.01;

    private static readonly Component<ChannelModel>[] Models =
        [IndependentFading.Declaration, BlockCorrelation.Declaration, ConstantCorrelation.Declaration];

    // With one chain, each of these takes the port with the best SINR.
    private static readonly Component[] Methods =
    [
        SinglePortSelector.Declaration, IncrementalSelector.Declaration, ExhaustiveSelector.Declaration,
        SwapSelector.Declaration, MultistartSelector.Declaration, FastFama.Declaration,
    ];

    private static readonly string[] AllowedFor =
        ["seed", "model", "users", "snr_db", "interferer_db", "method", "rf_chains", "combiner", "without"];

    // A run makes its rows again each time that it saves.
    private static readonly ConditionalWeakTable<Arguments, ConcurrentDictionary<double, double>> Known = [];
    private static readonly ConditionalWeakTable<Arguments, ChannelModel> Fitted = [];

    public static Metric Declaration { get; } =
        new("outage_theory", "Outage probability, in closed form", "The outage of the best single port, in closed form.")
        {
            IsExtra = true,
            Logarithmic = true,
            IgnoresLink = true,
            NeedsNoTally = true,
            TheoryOf = OutageMetric.Declaration,
            Sources = [OutageMetric.Outages],
            Obstacle = Obstacle,
            ObstacleAtThreshold = NoiseObstacle,
            Estimate = evidence => Estimate.Exact(Outage(evidence.Point, Linear(evidence.Source.ThresholdDb!.Value))),
        };

    private static string? Obstacle(Arguments point)
    {
        (string model, string method) = (point.Text(GeneralParameters.Model), point.Text(GeneralParameters.Method));
        if (ModelOf(point) is not { } known)
            return $"for model = {model}: Fama has a closed form only for {string.Join(", ", Models.AsEnumerable())}";
        if (IsFast(point) && (Users(point) == 1 || FastFama.BitsPerSymbol(point) > 2))
            return "for method = fast without interferers that send QPSK: only their sum is Gaussian";
        if (Array.Find(Methods, each => each.Name == method) is not { } rule)
            return $"for method = {method}: the closed form is of the best single port, which ss takes";
        if (point.Chains() > 1)
            return "for several RF chains: the closed form is of the best single port";

        // Any setting that shapes the SINR and is not known to be allowed for rules the closed form out.
        bool IsAllowed(Parameter parameter) => known.Takes(parameter) || rule.Takes(parameter) || AllowedFor.Contains(parameter.Column);
        if (point.Departures(Stage.Channel, Stage.Selection).FirstOrDefault(each => !IsAllowed(each)) is { } other)
            return $"with {other} = {point.Text(other)}: the closed form is of a receiver that knows the channel as it is";
        double mu2 = known == ConstantCorrelation.Declaration ? Blocks(point).Mu2
            : point.Has(ModelParameters.Mu2) ? point.Number(ModelParameters.Mu2)
            : 0;
        return mu2 is > BestPortOutage.MostMu2 and < 1
            ? Invariant($"for μ² between {BestPortOutage.MostMu2} and 1, where its sums grow too long")
            : null;
    }

    private static double Outage(Arguments point, double g) =>
        At(point, Users(point) > 1 && HasLonePorts(point) ? ThresholdWithNoise(point, g) : g);

    private static string? NoiseObstacle(Arguments point, double thresholdDb)
    {
        if (Users(point) == 1 || HasLonePorts(point))
            return null;

        // No model's outage grows faster than g^N, and that spares most points the integrals.
        double g = Linear(thresholdDb), raised = ThresholdWithNoise(point, g);
        if (Math.Pow(raised / g, point.Antenna().Ports) < Noticeable || At(point, raised) <= Noticeable * At(point, g))
            return null;
        return $"where the noise matters beside interferers, as it does at snr_db = {point.Text(GeneralParameters.Snr)}: "
            + "the closed form of correlated ports has none. Raise link.snr_db to compare the two";
    }

    private static bool HasLonePorts(Arguments point) => Blocks(point) is var (sizes, mu2) && (mu2 == 0 || sizes.All(size => size == 1));

    // One port's outage is 1 − e^(−gσ²)/(1 + g·P)^(U − 1) for interferers of power P, so the noise acts as a higher threshold does.
    // That is exact for independent ports, and a guide for the others.
    private static double ThresholdWithNoise(Arguments point, double g)
    {
        double power = InterfererPower(point), noise = 1 / Linear(point.Number(GeneralParameters.Snr)) / (Users(point) - 1);
        if (!IsFast(point))
            return g + (1 / power + g) * SpecialFunctions.Expm1(Math.Min(100, g * noise));

        // To fast FAMA the noise is more of the part of the interference that differs from port to port. It may help as well as harm.
        return g * (1 + noise / power / (HasLonePorts(point) ? 1 : Math.Max(1 - Blocks(point).Mu2, 1e-4)));
    }

    private static double At(Arguments point, double threshold) => Known.GetOrCreateValue(point).GetOrAdd(threshold, g =>
    {
        (IEnumerable<int> sizes, double mu2) = Blocks(point);
        var outage = new BestPortOutage(sizes, mu2);
        if (Users(point) == 1)
            return outage.OfSnr(g / Linear(point.Number(GeneralParameters.Snr)));

        // QPSK symbols only turn the Gaussian links, so fast FAMA meets one interferer with the power of all.
        (int interferers, double power) = (Users(point) - 1, InterfererPower(point));
        return IsFast(point) ? outage.OfSir(1, g * power * interferers) : outage.OfSir(interferers, g * power);
    });

    private static bool IsFast(Arguments point) => point.Text(GeneralParameters.Method) == FastFama.Declaration.Name;

    private static int Users(Arguments point) => point.Whole(GeneralParameters.Users);

    private static double InterfererPower(Arguments point) => Linear(point.Number(GeneralParameters.Interferer));

    private static Component<ChannelModel>? ModelOf(Arguments point) =>
        Array.Find(Models, model => model.Name == point.Text(GeneralParameters.Model));

    private static (IEnumerable<int> Sizes, double Mu2) Blocks(Arguments point) => Fitted.GetOrAdd(point, ModelOf(point)!.Create) switch
    {
        BlockCorrelation block => (block.Sizes, block.Mu2),
        ConstantCorrelation constant => ([constant.Antenna.Ports], constant.Mu2),
        var independent => ([independent.Antenna.Ports], 0),
    };

    private static double Linear(double db) => Math.Pow(10, db / 10);
}
