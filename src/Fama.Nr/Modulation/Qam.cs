namespace Fama.Nr.Modulation;

/// <summary>Square QAM (TS 38.211 clause 5.1). Each axis has the levels ±1, ±3, … in units of <see cref="Unit"/>.</summary>
internal static class Qam
{
    /// <summary>The highest level of an axis.</summary>
    public static int TopLevel(int bitsPerSymbol) => (1 << (bitsPerSymbol / 2)) - 1;

    /// <summary>Half the distance between neighbours, at a mean symbol power of 1.</summary>
    public static double Unit(int bitsPerSymbol) => Math.Sqrt(1.5 / ((1 << bitsPerSymbol) - 1));
}
