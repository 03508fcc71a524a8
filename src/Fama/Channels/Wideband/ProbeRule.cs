namespace Fama.Channels;

/// <summary>How many subcarriers selection looks at.</summary>
internal static class ProbeRule
{
    public static int Count(OfdmCarrier carrier, double delaySpreadNs)
    {
        double selectivity = carrier.Subcarriers * carrier.SpacingKhz * 1e-6 * delaySpreadNs;
        return 2 * (int)Math.Min(Math.Ceiling(4 + 6 * selectivity), Math.Max(carrier.Prbs / 2, 6));
    }
}
