using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Turns the two planes of a row into the pairs that .NET and NumPy hold.</summary>
internal static class Interleaving
{
    /// <summary>Fills the target with the row's first entries.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Interleave(this ComplexRow row, Span<Complex> target) => Simd.Run(new Pairing(row.Slice(0, target.Length), target));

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
