using Fama.Components;

namespace Fama.Simulation.Measuring;

/// <summary>What the search under <c>users = "max"</c> finds.</summary>
internal static class MostUsersMetrics
{
    public static IReadOnlyList<Metric> Declarations { get; } =
    [
        new("max_users", "Most users that meet the target", "The most users whose error rate is below measure.target.")
        {
            Sources = [Statistic.Search],
            Estimate = evidence => evidence.Search!.MaxUsers,
        },
        new("multiplexing_gain", "Multiplexing gain", "The largest U·(1 − BLER) among the U that meet measure.target.")
        {
            Prominence = Prominence.Headline,
            Sources = [Statistic.Search],
            Obstacle = point => point.IsCoded ? null : $"without {Feature.CodedLink.Words}",
            Estimate = evidence => evidence.Search!.Gain,
        },
    ];
}
