using System.Numerics;

namespace Fama.Nr.Modulation;

/// <summary>The pseudo-random sequence of TS 38.211 clause 5.2.1.</summary>
internal struct GoldSequence
{
    private const int Skipped = 1600;

    // The next 31 bits of each m-sequence, the earliest lowest.
    private uint x1 = 1;
    private uint x2;

    public GoldSequence(int initial)
    {
        x2 = (uint)initial;
        for (int i = 0; i < Skipped; i++)
            Next();
    }

    /// <summary>The c_init that scrambles a PDSCH codeword (clause 7.3.1.1).</summary>
    public static int PdschInitial(int rnti, int codeword, int identity) => (rnti << 15) + (codeword << 14) + identity;

    public byte Next()
    {
        byte bit = (byte)((x1 ^ x2) & 1);
        x1 = (x1 >> 1) | (uint)((BitOperations.PopCount(x1 & 0b1001) & 1) << 30);
        x2 = (x2 >> 1) | (uint)((BitOperations.PopCount(x2 & 0b1111) & 1) << 30);
        return bit;
    }
}
