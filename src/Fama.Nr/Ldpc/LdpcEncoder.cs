using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>Solves the parity checks of one code by back-substitution, on one byte for each bit.</summary>
internal sealed unsafe class LdpcEncoder
{
    private readonly LdpcCode code;
    private readonly int vectorBits;
    private readonly AlignedBuffer<byte> codeword;

    // Each core column twice over, so that a rotation is an offset.
    private readonly AlignedBuffer<byte> doubled;

    // Each parity column, in rising order, is the sum of the rotations at these offsets.
    private readonly (int Column, int[] Terms)[] steps;

    /// <summary>Prepares to compute the parity columns of the given rows, among them the core.</summary>
    public LdpcEncoder(LdpcCode code, int[] rows, int vectorBits)
    {
        this.code = code;
        this.vectorBits = vectorBits;
        int z = code.LiftingSize, first = code.Graph.SystematicColumns;
        codeword = new AlignedBuffer<byte>(code.Length);
        doubled = new AlignedBuffer<byte>(2 * z * code.Graph.CoreColumns);

        // In the sum of the core rows, all parity cancels but one rotation of the first parity column.
        int turn = code.Rows[code.Graph.Number].First(edge => edge.Column == first).Shift;
        var systematic = code.Rows[..BaseGraph.CoreRows].SelectMany(row => row).Where(edge => edge.Column < first);
        steps =
        [
            (first, [.. systematic.Select(edge => 2 * z * edge.Column + (edge.Shift + z - turn) % z)]),
            .. rows.Where(row => row != BaseGraph.CoreRows - 1).Select(row => code.Rows[row])
                .Select(row => (row[^1].Column, Array.ConvertAll(row[..^1], edge => 2 * z * edge.Column + edge.Shift))),
        ];
    }

    /// <summary>The codeword of a packed message. The next call overwrites it.</summary>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> message)
    {
        var bits = codeword.Span;
        for (int i = 0; i < message.Length; i++)
            BinaryPrimitives.WriteUInt64LittleEndian(bits[(8 * i)..], (message[i] * 0x8040201008040201UL >> 7) & 0x0101010101010101);
        for (int column = 0; column < code.Graph.SystematicColumns; column++)
            Double(column);

        foreach (var (column, terms) in steps)
        {
            if (vectorBits == 512)
                Sum<Lanes512<sbyte>, Vector512<sbyte>>(terms, column);
            else if (vectorBits == 256)
                Sum<Lanes256<sbyte>, Vector256<sbyte>>(terms, column);
            else
                Sum<Lanes128<sbyte>, Vector128<sbyte>>(terms, column);
            if (column < code.Graph.CoreColumns)
                Double(column);
        }

        GC.KeepAlive(this);
        return bits;
    }

    private void Double(int column)
    {
        int z = code.LiftingSize;
        var bits = codeword.Span.Slice(column * z, z);
        bits.CopyTo(doubled.Span[(2 * z * column)..]);
        bits.CopyTo(doubled.Span[(2 * z * column + z)..]);
    }

    // The last vector spills into later columns, which are computed afterwards or never read.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<TL, TV>(int[] terms, int column)
        where TL : ILanes<TV, sbyte>
        where TV : unmanaged
    {
        int z = code.LiftingSize;
        sbyte* source = (sbyte*)doubled.Pointer, target = (sbyte*)codeword.Pointer + column * z;
        for (int i = 0; i < z; i += TL.Count, source += TL.Count)
        {
            TV sum = default;
            foreach (int term in terms)
                sum = TL.Xor(sum, TL.Load(source + term));
            TL.Store(target + i, sum);
        }
    }
}
