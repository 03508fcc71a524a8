using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A fixed real matrix that multiplies complex rows, in half the work of a complex one.</summary>
internal sealed class RealMatrix
{
    // The left half of each row is held in a real plane, and the right half in an imaginary one, for Tiles to take both.
    private readonly ComplexMatrix halves = new();

    public RealMatrix(int rows, int columns, Func<int, int, double> entry)
    {
        int half = Simd.Pad((columns + 1) / 2);
        halves.Resize(rows, half);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++) (j < half ? halves[i].Re : halves[i].Im)[j % half] = entry(i, j);
        }
    }

    /// <summary>The entries that <see cref="Multiply"/> writes to a row: the columns, and zeros after them.</summary>
    public int ProductLength => 2 * halves.Length;

    /// <summary>target[r][j] = Σ rows[r][i]·matrix[i, j].</summary>
    public void Multiply(ComplexRows rows, ComplexRows target) =>
        Tiles.Multiply(rows, halves.Rows, halves.Length, new Unfolding(target, halves.Length));

    /// <summary>Puts the products with a real plane at the start of a row, and those with an imaginary one further on.</summary>
    public readonly struct Unfolding(ComplexRows target, int half) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow product = target[row];
            product.Store(column, new ComplexVec<TVec>(reRe, imRe));
            product.Store(column + half, new ComplexVec<TVec>(reIm, imIm));
        }
    }
}
