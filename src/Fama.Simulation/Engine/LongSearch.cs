using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using MathNet.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>Says beforehand how long the exhaustive searches of a run will take.</summary>
internal static class LongSearch
{
    private const double SecondsEachSet = 1.5e-9, LongSeconds = 10;

    public static string? Notice(Scenario scenario, Shard shard, int threads)
    {
        double sets = scenario.Points.Where(point => point.Method == "eps").DistinctBy(point => point.Identity(Stage.Selection))
            .Sum(point => SpecialFunctions.Binomial(scenario.PortsOf(point), point.RfChains));
        double seconds = sets * SecondsEachSet * scenario.Stop.Trials / shard.Count / threads;
        return seconds < LongSeconds ? null : $"The exhaustive search will take about {Durations.Describe(seconds)}.";
    }
}
