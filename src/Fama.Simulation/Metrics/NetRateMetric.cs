using Fama.Acquisition;
using Fama.Components;
using Fama.Simulation.RareEvents;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Metrics;

/// <summary>The rate that is left when a sounding's pilots have taken their share of the time for which the channel holds.</summary>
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
        new("net_rate", "Net rate per user", "The rate times max(0, 1 − (⌈M/n⌉ + 1)·P/L), which charges for a sounding's pilots.")
        {
            Switch = CoherenceSymbols,
            Unit = "bit/s/Hz",
            IgnoresLink = true,
            Sources = [Statistic.Point],
            Warning = arguments => Idleness(arguments) is { } reason ? (CoherenceSymbols, reason) : null,
            Estimate = evidence => Scaled(evidence.Tally.Sinr.Rate(evidence.Independent), DataShare(evidence.Point)),
        };

    private static string? Idleness(Arguments arguments) =>
        arguments.Text(GeneralParameters.Users) == Keys.MaxUsers ? "there is no net_rate under users = \"max\"."
        : arguments.Text(Sampling.Parameter) == Sampling.Rare.Name ? "there is no net_rate under rare-event sampling."
        : arguments.Has(SoundingParameters.ObservedPorts) ? null
        : $"without {SoundingParameters.ObservedPorts} no pilots are charged for, so net_rate is the rate.";

    private static double DataShare(Point point) => point.Sounding is { } rule
        ? Math.Max(0, 1 - rule.Symbols(point.Users, point.RfChains) / point.Number(CoherenceSymbols))
        : 1;

    private static Estimate Scaled(Estimate rate, double share) => new(rate.Value * share, rate.Low * share, rate.High * share);
}
