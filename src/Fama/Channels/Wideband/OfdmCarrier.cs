namespace Fama;

/// <summary>An OFDM band of whole physical resource blocks (PRBs), each of 12 subcarriers, with the normal cyclic prefix.</summary>
public sealed record OfdmCarrier
{
    internal const int SubcarriersPerPrb = 12;
    internal const int MaxPrbs = 275;

    /// <summary>Defines the band.</summary>
    /// <param name="prbs">From 1 to 275.</param>
    /// <param name="spacingKhz">The subcarrier spacing.</param>
    public OfdmCarrier(int prbs, double spacingKhz)
    {
        if (prbs is < 1 or > MaxPrbs)
            throw new InputException($"A carrier of {prbs} PRBs is outside the limits: use 1 to {MaxPrbs}.");
        if (spacingKhz is not (> 0 and <= 1e6))
            throw new InputException(FormattableString.Invariant(
                $"The subcarrier spacing is {spacingKhz} kHz. Give it in kHz, above 0 and up to 1e6, such as 15, 30 or 60."));
        (Prbs, SpacingKhz) = (prbs, spacingKhz);
    }

    /// <summary>The number of resource blocks.</summary>
    public int Prbs { get; }

    /// <summary>The subcarrier spacing.</summary>
    public double SpacingKhz { get; }

    /// <summary>12 for each PRB, in order of rising frequency.</summary>
    public int Subcarriers => Prbs * SubcarriersPerPrb;

    /// <summary>The normal cyclic prefix, 144/2048 of a symbol (TS 38.211, 5.3.1).</summary>
    internal double CyclicPrefixNs => 144.0 / 2048 * 1e6 / SpacingKhz;

    /// <summary>Gigahertz from the middle of the band, which makes turns of a delay in nanoseconds.</summary>
    internal double OffsetGhz(double subcarrier) => (subcarrier - (Subcarriers - 1) / 2.0) * SpacingKhz * 1e-6;
}
