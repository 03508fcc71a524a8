using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fama.Numerics;

/// <summary>Moves values between lanes.</summary>
internal static class VecShuffle
{
    [MethodImpl(Simd.Inline)]
    public static TVec Reverse<TVec>(TVec a)
        where TVec : unmanaged, IVec<TVec>
    {
        if (typeof(TVec) == typeof(Vec512))
            return Unsafe.BitCast<Vector512<double>, TVec>(Vector512.Shuffle(Unsafe.BitCast<TVec, Vector512<double>>(a), Vector512.Create(7, 6, 5, 4, 3, 2, 1, 0L)));
        if (typeof(TVec) == typeof(Vec256))
            return Unsafe.BitCast<Vector256<double>, TVec>(Vector256.Shuffle(Unsafe.BitCast<TVec, Vector256<double>>(a), Vector256.Create(3, 2, 1, 0L)));
        if (typeof(TVec) == typeof(Vec128))
            return Unsafe.BitCast<Vector128<double>, TVec>(Vector128.Shuffle(Unsafe.BitCast<TVec, Vector128<double>>(a), Vector128.Create(1, 0L)));
        return a;
    }
}
