using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fama.Numerics;

/// <summary>Turns the two planes of a row into the pairs that .NET and NumPy hold.</summary>
internal static class Interleaving
{
    /// <summary>Fills the target with the row's first entries.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Interleave(this ComplexRow row, Span<Complex> target) => Simd.Run(new Pairing(row.Slice(0, target.Length), target));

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
                double* entry = planes + k, pair = (double*)(pairs + k * count);
                for (double* next = pair + 2 * count, end = next; pair < end; entry += 2 * stride, pair += 2, next += 2)
                {
                    Vector128<double> re = Vector128.Load(entry), im = Vector128.Load(entry + stride);
                    re.WithElement(1, im[0]).Store(pair);
                    im.WithElement(0, re[1]).Store(next);
                }
            }

            for (int r = 0; k < rows.Length && r < count; r++) pairs[k * count + r] = rows[r][k];
        }
    }

    private readonly unsafe ref struct Pairing(ComplexRow entries, Span<Complex> target) : IKernel
    {
        private readonly Span<Complex> target = target;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow row = entries;
            fixed (Complex* pairs = target)
            {
                nint k = 0;
                for (; k + TVec.Count <= row.Length; k += TVec.Count)
                    row.Re.Load<TVec>(k).StorePairs((double*)(pairs + k), row.Im.Load<TVec>(k));
                for (; k < row.Length; k++) pairs[k] = row[k];
            }
        }
    }
}
