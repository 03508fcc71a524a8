using Fama.Simulation.Statistics;

namespace Fama.Simulation.Measuring;

/// <summary>The multiplexing gain as papers on outage define it, U·(1 − outage).</summary>
internal static class OutageGainMetric
{
    public static Metric Declaration { get; } =
        new("outage_gain", "Multiplexing gain from outage",
            "U·(1 − outage). Under users = \"max\" it is the largest that meets the target.")
        {
            IsExtra = true,
            IgnoresLink = true,
            NeedsNoTally = true,
            Sources = [OutageMetric.Outages, Statistic.Search],
            Obstacle = point => point.SeeksMaxUsers && point.HasLink ? "where users = \"max\" goes by a link's errors" : null,
            Estimate = evidence => evidence.Search?.Gain ?? Gain(evidence.Point.Whole(GeneralParameters.Users), evidence.ErrorRate),
        };

    private static Estimate Gain(int users, Estimate outage) =>
        new(users * (1 - outage.Value), users * (1 - outage.High), users * (1 - outage.Low));
}
