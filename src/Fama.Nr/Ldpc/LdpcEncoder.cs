using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>Solves the parity checks of one code by back-substitution, on one byte for each bit.</summary>
internal sealed class LdpcEncoder
{
    private readonly LdpcCode code;
    private readonly int vectorBits;
    private readonly Row<byte> codeword;

    // Each core column twice over, so that a rotation is an offset.
    private readonly Row<byte> doubled;

    // Each parity column, in rising order, is the sum of the rotations at these offsets.
    private readonly (int Column, int[] Terms)[] steps;

    /// <summary>Prepares to compute the parity columns of the given rows, among them the core.</summary>
    public LdpcEncoder(LdpcCode code, int[] rows, int vectorBits)
    {
        this.code = code;
        this.vectorBits = vectorBits;
        int z = code.LiftingSize, first = code.Graph.SystematicColumns;
        codeword = new AlignedBuffer<byte>(code.Length).Row;
        doubled = new AlignedBuffer<byte>(2 * z * code.Graph.CoreColumns).Row;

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
            Simd<sbyte>.Run(new Sum(doubled, terms, codeword.Slice(column * code.LiftingSize, code.LiftingSize)), vectorBits);
            if (column < code.Graph.CoreColumns)
                Double(column);
        }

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
    private readonly unsafe struct Sum(Row<byte> doubled, int[] terms, Row<byte> column) : IKernel<sbyte>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, sbyte>
        {
            sbyte* source = doubled.As<sbyte>(), target = column.As<sbyte>();
            for (nint i = 0, end = column.Length; i < end; i += TVec.Count, source += TVec.Count)
            {
                TVec sum = default;
                foreach (int term in terms)
                    sum ^= TVec.Load(source + term);
                sum.Store(target + i);
            }
        }
    }
}
