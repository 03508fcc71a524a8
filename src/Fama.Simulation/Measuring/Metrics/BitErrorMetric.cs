using Fama.Components;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Metrics;

/// <summary>The bit error rate of the same symbols that give the SER.</summary>
internal static class BitErrorMetric
{
    private static readonly Statistic Bits = new("bits", Count)
    {
        Sends = true,
        ErrorShare = static (in outcome, _) => (double)outcome.Link.WrongBits / outcome.Link.Bits,
    };

    public static Metric Declaration { get; } = new("ber", "Bit error rate", "Wrong bits of uncoded, Gray-mapped symbols.")
    {
        IsExtra = true,
        Logarithmic = true,
        UnderRareSampling = true,
        Sources = [Bits],
        Obstacle = point => point.Has(Feature.UncodedLink) ? null : $"without {Feature.UncodedLink.Words}",
        Estimate = evidence => evidence.ErrorRate,
    };

    private static void Count(Tally tally, in Outcome outcome, double _) => tally.Errors.Add(outcome.Link.WrongBits, outcome.Link.Bits);
}
