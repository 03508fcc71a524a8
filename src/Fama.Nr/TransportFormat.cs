using Fama.Nr.Ldpc;
using Fama.Nr.Transport;

namespace Fama.Nr;

/// <summary>The sizes of one PDSCH transport block on one layer (TS 38.214 clause 5.1.3 and TS 38.212 clause 7.2).</summary>
public sealed class TransportFormat
{
    internal const int MaxPrbs = 275;
    internal const int MaxRePerPrb = 168;
    internal const int DefaultRePerPrb = 156;
    internal const int MaxRedundancyVersion = 3;

    /// <summary>Works out the sizes.</summary>
    /// <param name="mcs">The MCS index: 0 to 28, or to 27 in table 2.</param>
    /// <param name="prbs">Physical resource blocks, 1 to 275.</param>
    /// <param name="rePerPrb">Data resource elements in a PRB, after DM-RS and overhead: 1 to 168.</param>
    /// <param name="mcsTable">1 (up to 64-QAM), 2 (up to 256-QAM) or 3 (low spectral efficiency).</param>
    /// <param name="redundancyVersion">0 to 3.</param>
    public TransportFormat(int mcs, int prbs, int rePerPrb = DefaultRePerPrb, int mcsTable = 1, int redundancyVersion = 0)
    {
        Require(mcsTable, 1, Mcs.Tables, nameof(mcsTable));
        Require(mcs, 0, Mcs.MaxIndex(mcsTable), nameof(mcs));
        Require(prbs, 1, MaxPrbs, nameof(prbs));
        Require(rePerPrb, 1, MaxRePerPrb, nameof(rePerPrb));
        Require(redundancyVersion, 0, MaxRedundancyVersion, nameof(redundancyVersion));

        var scheme = Mcs.Lookup(mcsTable, mcs);
        (BitsPerSymbol, TargetRate) = scheme;
        Prbs = prbs;
        Symbols = prbs * rePerPrb;
        RedundancyVersion = redundancyVersion;
        Size = TransportBlockSize.Of(scheme, prbs, rePerPrb);

        // Clauses 7.2.1 (CRC), 7.2.2 (base graph) and 5.2.2 (segmentation).
        bool small = Size <= TransportBlockSize.LargestSmall;
        Crc = small ? Crc.Crc16 : Crc.Crc24A;
        bool second = Size <= 292 || TargetRate <= 0.25 || (small && TargetRate <= 0.67);
        int bits = 8 * BytesWithCrc;
        int largestBlock = second ? 3840 : 8448;
        CodeBlocks = bits <= largestBlock ? 1 : TransportBlockSize.CeilingOf(bits, largestBlock - 24);
        int messageBits = CodeBlocks == 1 ? bits : bits / CodeBlocks + 24;
        int columns = !second ? 22 : bits > 640 ? 10 : bits > 560 ? 9 : bits > 192 ? 8 : 6;
        int lifting = LdpcCode.LiftingSizes.First(z => columns * z >= messageBits);
        Code = new LdpcCode(second ? Ldpc.BaseGraph.Two : Ldpc.BaseGraph.One, lifting, messageBits);
    }

    /// <summary>The transport block size (TBS) in bits, a multiple of 8.</summary>
    public int Size { get; }

    /// <summary>The modulation order Qm: 2, 4, 6 or 8.</summary>
    public int BitsPerSymbol { get; }

    /// <summary>The LDPC base graph, 1 or 2.</summary>
    public int BaseGraph => Code.Graph.Number;

    /// <summary>The number of code blocks C.</summary>
    public int CodeBlocks { get; }

    /// <summary>The lifting size Z.</summary>
    public int LiftingSize => Code.LiftingSize;

    /// <summary>The number of bits G that are sent.</summary>
    public int CodedBits => Symbols * BitsPerSymbol;

    internal double TargetRate { get; }

    internal int Prbs { get; }

    internal int Symbols { get; }

    internal int RedundancyVersion { get; }

    internal LdpcCode Code { get; }

    /// <summary>The check on the whole transport block.</summary>
    internal Crc Crc { get; }

    internal int BytesWithCrc => Size / 8 + Crc.Bytes;

    /// <summary>The symbols that carry a code block. The last blocks take the remainder, one symbol each.</summary>
    internal Range SymbolsOf(int block) => FirstSymbol(block)..FirstSymbol(block + 1);

    /// <summary>The rows of the base graph that matter. One whose extension is not sent would only ever pass messages of zero.</summary>
    internal int[] UsedRows()
    {
        var sent = new bool[Code.Graph.Columns];
        var buffer = new CircularBuffer(Code, RedundancyVersion);
        for (int left = (Symbols - FirstSymbol(CodeBlocks - 1)) * BitsPerSymbol; left > 0;)
        {
            var (start, length) = buffer.Take(left);
            sent.AsSpan((start / LiftingSize)..((start + length - 1) / LiftingSize + 1)).Fill(true);
            left -= length;
        }

        bool IsNeeded(int row) => row < Ldpc.BaseGraph.CoreRows || sent[Code.Graph.SystematicColumns + row];
        return [.. Enumerable.Range(0, Code.Rows.Length).Where(IsNeeded)];
    }

    internal void RequirePayload(int bytes, string name)
    {
        if (bytes != Size / 8)
            throw new ArgumentException($"The transport block has {Size / 8} bytes, not {bytes}.", name);
    }

    private int FirstSymbol(int block) => block * (Symbols / CodeBlocks) + Math.Max(0, block - CodeBlocks + Symbols % CodeBlocks);

    private static void Require(int value, int least, int most, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most, name);
    }
}
