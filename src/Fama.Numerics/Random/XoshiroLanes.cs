using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>
/// One <see cref="Xoshiro"/> in each lane, for streams that differ only in their trial. It fills the real parts of a row, and then
/// the imaginary parts, with the bits of <see cref="Xoshiro.NextFromOne"/>. Number j of trial i, of n, goes to entry j·n + i.
/// </summary>
internal readonly struct XoshiroLanes(long seed, Row<long> trials, int link, Purpose purpose, ComplexRow target) : IKernel<ulong>
{
    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IBitVec<TVec, ulong>
    {
        (TVec golden, TVec one) = (TVec.All(Xoshiro.GoldenRatio), TVec.All(Xoshiro.BitsOfOne));
        nint count = trials.Length;
        for (nint lane = 0; lane < count; lane += TVec.Count)
        {
            TVec s0 = TVec.All((ulong)seed), s1 = trials.As<ulong>().Load<TVec>(lane), s2 = TVec.All(Xoshiro.StreamKey(link, purpose));
            for (int round = 0; round < Xoshiro.HashRounds; round++)
            {
                s0 = Mix(s0 + s2 + golden);
                s1 = Mix(s1 + s0 + golden);
                s2 = Mix(s2 + s1 + golden);
            }

            TVec s3 = Mix(s0 + s2 + golden);
            for (int part = 0; part < 2; part++)
            {
                Row<ulong> plane = (part == 0 ? target.Re : target.Im).As<ulong>();
                for (nint k = lane; k < plane.Length; k += count)
                {
                    TVec result = RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
                    plane.Store(k, (result >>> 12) ^ one);
                    s2 ^= s0;
                    s3 ^= s1;
                    s1 ^= s2;
                    s0 ^= s3;
                    s2 ^= shifted;
                    s3 = RotateLeft(s3, 45);
                }
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private static TVec RotateLeft<TVec>(TVec x, int bits)
        where TVec : unmanaged, IBitVec<TVec, ulong> => (x << bits) ^ (x >>> (64 - bits));

    [MethodImpl(Simd.Inline)]
    private static TVec Mix<TVec>(TVec x)
        where TVec : unmanaged, IBitVec<TVec, ulong>
    {
        x = (x ^ (x >>> 30)) * TVec.All(Xoshiro.FirstMixer);
        x = (x ^ (x >>> 27)) * TVec.All(Xoshiro.SecondMixer);
        return x ^ (x >>> 31);
    }
}
