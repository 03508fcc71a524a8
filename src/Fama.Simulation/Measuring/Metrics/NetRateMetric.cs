using Fama.Components;
using Fama.Csi;
using Fama.Selection;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Measuring;

/// <summary>The rate that is left when pilots or training have taken their share of the time for which the channel holds.</summary>
internal static class NetRateMetric
{
    public static NumberParameter CoherenceSymbols { get; } =
        new("link.coherence_symbols", 1, 1e15, "L, the symbols for which the channel holds. It gives the metric net_rate.")
        {
            Whole = true,
            Example = "500",
            ShapesTrials = false,
            Phrase = "{0} coherent symbols",
        };

    public static Metric Declaration { get; } =
        new("net_rate", "Net rate per user", "The rate times the share of L that a sounding's pilots or T training symbols leave.")
        {
            Switch = CoherenceSymbols,
            Needs = ($"a receiver that spends time on pilots: {Feature.Sounding.Words} or {Feature.EstimatedCovariance.Words}",
                arguments => arguments.Has(Feature.Sounding) || arguments.Has(Feature.EstimatedCovariance)),
            Unit = "bit/s/Hz",
            IgnoresLink = true,
            Sources = [Statistic.Point],
            Warning = point => Declaration!.ObstacleAt(point, hasThresholds: true) is { } reason
                ? (CoherenceSymbols, Message.Of($"there is no net_rate {reason}."))
                : null,
            Estimate = evidence => Scaled(evidence.Tally.Sinr.Rate(evidence.Independent), DataShare(evidence.Point)),
        };

    private static double DataShare(Arguments point)
    {
        double spent = point.Has(Feature.Sounding)
            ? SoundingParameters.Declaration.Create(point).Symbols(point.Whole(GeneralParameters.Users), point.Chains())
            : point.Has(Estimators.TrainingSymbols) ? point.Number(Estimators.TrainingSymbols) : 0;
        return Math.Max(0, 1 - spent / point.Number(CoherenceSymbols));
    }

    private static Estimate Scaled(Estimate rate, double share) => new(rate.Value * share, rate.Low * share, rate.High * share);
}
