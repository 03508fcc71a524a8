using Fama.Components;

namespace Fama.Simulation.Measuring;

/// <summary>The error rates of the symbols and blocks that are really sent.</summary>
internal static class ErrorRateMetrics
{
    public static IReadOnlyList<Metric> Declarations { get; } =
    [
        Declare("ser", "Symbol error rate", "Wrong symbols, of 256 a draw, and on a band at least one a subcarrier.", Feature.UncodedLink),
        Declare("bler", "Block error rate", "Failed transport blocks, of one a draw.", Feature.CodedLink),
    ];

    private static Metric Declare(string name, string label, string summary, Feature link) => new(name, label, summary)
    {
        Logarithmic = true,
        NeedsNoTally = true,
        Prominence = Prominence.Headline,
        Sources = [Statistic.Point],
        Obstacle = point => point.Has(link) ? null : $"without {link.Words}",
        Estimate = evidence => evidence.ErrorRate,
    };
}
