using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Turns the two planes of a row into the pairs that .NET and NumPy hold.</summary>
internal static class Interleaving
{
    /// <summary>Fills the target with the row's first entries.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Interleave(this ComplexRow row, Span<Complex> target)
    {
        for (int k = 0; k < target.Length; k++) target[k] = row[k];
    }

    /// <summary>Fills the target with the rows' first entries, then their second ones, and so on.</summary>
    [MethodImpl(Simd.Hot)]
    public static unsafe void InterleaveColumns(this ComplexRows rows, Span<Complex> target)
    {
        nint count = rows.Count, stride = rows.Stride, k = 0;
        fixed (double* planes = rows)
        fixed (Complex* pairs = target[..(rows.Count * rows.Length)])
        {
            for (; k + 2 <= rows.Length; k += 2)
            {
                ulong* entry = (ulong*)planes + k;
                double* pair = (double*)(pairs + k * count);
                for (double* next = pair + 2 * count, end = next; pair < end; entry += 2 * stride, pair += 2, next += 2)
                {
                    Vec128<double>.LoadHalves(entry, entry + stride).Store(pair);
                    Vec128<double>.LoadHalves(entry + 1, entry + stride + 1).Store(next);
                }
            }

            for (int r = 0; k < rows.Length && r < count; r++) pairs[k * count + r] = rows[r][k];
        }
    }
}
