namespace Fama.Nr.Transport;

/// <summary>The size of a transport block on one layer (TS 38.214 clause 5.1.3.2).</summary>
internal static class TransportBlockSize
{
    /// <summary>The largest size that comes from the table, and the largest with a 16-bit CRC.</summary>
    public const int LargestSmall = 3824;

    private const int MaxCountedPerPrb = 156;

    // Table 5.1.3.2-1.
    private static readonly int[] Small =
    [
        24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168,
        176, 184, 192, 208, 224, 240, 256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480,
        504, 528, 552, 576, 608, 640, 672, 704, 736, 768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160,
        1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216,
        2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824,
    ];

    public static int Of(Mcs mcs, int prbs, int rePerPrb)
    {
        // Exact, and its fraction counts: 3824.05 is above the table.
        double information = Math.Min(MaxCountedPerPrb, rePerPrb) * prbs * mcs.Rate * mcs.BitsPerSymbol;
        if (information <= LargestSmall)
        {
            int step = 1 << Math.Max(3, Math.ILogB(information) - 6);
            int floor = step * (int)(information / step);
            return Array.Find(Small, size => size >= floor);
        }

        int unit = 1 << (Math.ILogB(information - 24) - 5);
        int withCrc = 24 + Math.Max(3840, unit * (int)Math.Round((information - 24) / unit, MidpointRounding.AwayFromZero));
        int blocks = CeilingOf(withCrc, mcs.Rate <= 0.25 ? 3816 : 8424);
        return 8 * blocks * CeilingOf(withCrc, 8 * blocks) - 24;
    }

    public static int CeilingOf(int dividend, int divisor) => (dividend + divisor - 1) / divisor;
}
