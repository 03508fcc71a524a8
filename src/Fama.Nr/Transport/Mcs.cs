namespace Fama.Nr.Transport;

/// <summary>A modulation and coding scheme of TS 38.214 Tables 5.1.3.1-1 to 5.1.3.1-3.</summary>
/// <param name="BitsPerSymbol">The modulation order Qm.</param>
/// <param name="Rate">The target code rate, which is exact in binary.</param>
internal readonly record struct Mcs(int BitsPerSymbol, double Rate)
{
    public const int Tables = 3;

    // Rates × 1024 for QPSK, 16-QAM, 64-QAM and 256-QAM, in the order of the index.
    private static readonly Mcs[][] Rows =
    [
        Table(
            [120, 157, 193, 251, 308, 379, 449, 526, 602, 679],
            [340, 378, 434, 490, 553, 616, 658],
            [438, 466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948]),
        Table(
            [120, 193, 308, 449, 602],
            [378, 434, 490, 553, 616, 658],
            [466, 517, 567, 616, 666, 719, 772, 822, 873],
            [682.5, 711, 754, 797, 841, 885, 916.5, 948]),
        Table(
            [30, 40, 50, 64, 78, 99, 120, 157, 193, 251, 308, 379, 449, 526, 602],
            [340, 378, 434, 490, 553, 616],
            [438, 466, 517, 567, 616, 666, 719, 772]),
    ];

    /// <summary>The highest index of table 1, 2 or 3 that is not reserved.</summary>
    public static int MaxIndex(int table) => Rows[table - 1].Length - 1;

    public static Mcs Lookup(int table, int index) => Rows[table - 1][index];

    private static Mcs[] Table(params double[][] rates) =>
        [.. rates.SelectMany((group, order) => group.Select(rate => new Mcs(2 * order + 2, rate / 1024)))];
}
