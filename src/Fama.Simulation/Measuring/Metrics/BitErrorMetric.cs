using Fama.Components;

namespace Fama.Simulation.Measuring;

/// <summary>The bit error rate of the same symbols that give the SER.</summary>
internal static class BitErrorMetric
{
    private static readonly Statistic Bits =
        new("bits") { Errors = (outcomes, _) => (outcomes[0].Link.WrongBits, outcomes[0].Link.Bits), Sends = true };

    public static Metric Declaration { get; } = new("ber", "Bit error rate", "Wrong bits of uncoded, Gray-mapped symbols.")
    {
        IsExtra = true,
        Logarithmic = true,
        NeedsNoTally = true,
        Sources = [Bits],
        Obstacle = point => point.Has(Feature.UncodedLink) ? null : $"without {Feature.UncodedLink.Words}",
        Estimate = evidence => evidence.ErrorRate,
    };
}
