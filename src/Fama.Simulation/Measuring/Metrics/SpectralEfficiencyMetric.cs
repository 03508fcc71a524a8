using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Links;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Measuring;

/// <summary>What one user's transport block carries, whether it arrives or not.</summary>
internal static class SpectralEfficiencyMetric
{
    public static Metric Declaration { get; } =
        new("spectral_efficiency", "Spectral efficiency per user", "The transport block's bits over the bandwidth and the slot.")
        {
            Unit = "bit/s/Hz",
            Prominence = Prominence.Detail,
            NeedsNoTally = true,
            Sources = [Statistic.Point, Statistic.Search],
            Obstacle = point => point.IsCoded ? null : $"without {Feature.CodedLink.Words}",
            Estimate = evidence => Estimate.Exact(Of(evidence.Point)),
        };

    // A slot is 1 ms at 15 kHz, and shrinks with the spacing (TS 38.211, 4.3.2).
    private static double Of(Arguments arguments) =>
        CodedModemSettings.BlockSize(arguments)
        / (CodedModemSettings.BandwidthOf(arguments) * 1e6 * 15e-3 / arguments.Number(ModelParameters.Spacing));
}
