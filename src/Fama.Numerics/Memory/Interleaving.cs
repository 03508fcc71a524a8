using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Numerics;

/// <summary>Turns the two planes of a row into the pairs that .NET and NumPy hold.</summary>
internal static class Interleaving
{
    /// <summary>Fills the target with the row's first entries.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Interleave(this ComplexRow row, Span<Complex> target)
    {
        ReadOnlySpan<double> re = row.Re.Span[..target.Length], im = row.Im.Span[..target.Length];
        Span<double> pairs = MemoryMarshal.Cast<Complex, double>(target);
        int k = 0;
        for (; Avx.IsSupported && k + 4 <= re.Length; k += 4)
        {
            Vector256<double> real = Vector256.LoadUnsafe(in re[k]), imaginary = Vector256.LoadUnsafe(in im[k]);
            Vector256<double> even = Avx.UnpackLow(real, imaginary), odd = Avx.UnpackHigh(real, imaginary);
            Avx.Permute2x128(even, odd, 0x20).StoreUnsafe(ref pairs[2 * k]);
            Avx.Permute2x128(even, odd, 0x31).StoreUnsafe(ref pairs[2 * k + 4]);
        }

        for (; k < re.Length; k++) target[k] = row[k];
    }
}
