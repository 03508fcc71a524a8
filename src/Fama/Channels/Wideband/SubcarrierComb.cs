namespace Fama.Channels;

/// <summary>How many subcarriers selection looks at, so as to lose under 0.05 dB against looking at all. The numbers are fitted.</summary>
internal static class SubcarrierComb
{
    /// <summary>An even number.</summary>
    public static int Count(OfdmCarrier carrier, double delaySpreadNs, int users, int chains, Objective objective)
    {
        // With chains enough to null nearly every interferer, the SINR has narrow peaks, which a plain mean dwells on.
        if (objective == Objective.Sinr && users <= chains + 4 && delaySpreadNs > 0) return carrier.Subcarriers;
        double nulled = Math.Min(1, chains / Math.Max(users - 1.0, 1)), peaks = (objective == Objective.Sinr ? 120 : 44) * nulled * nulled;
        double selectivity = carrier.Subcarriers * carrier.SpacingKhz * 1e-6 * delaySpreadNs;
        double count = 2 + 6 * selectivity + (6 + peaks) * Math.Sqrt(selectivity);
        return 2 * (int)Math.Ceiling(Math.Min(count, carrier.Subcarriers) / 2);
    }
}
