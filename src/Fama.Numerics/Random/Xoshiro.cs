using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>The xoshiro256++ generator of Blackman and Vigna. A loop works on a copy of it, which stays in registers.</summary>
internal struct Xoshiro
{
    /// <summary>1 − 2⁻⁵³.</summary>
    public const double BelowOne = 1 - 1.0 / (1L << 53);

    /// <summary>The constants of SplitMix64.</summary>
    public const ulong GoldenRatio = 0x9E3779B97F4A7C15, FirstMixer = 0xBF58476D1CE4E5B9, SecondMixer = 0x94D049BB133111EB;

    /// <summary>The bits of the double 1.</summary>
    public const ulong BitsOfOne = 1023UL << 52;

    public const int HashRounds = 2;

    private ulong s0, s1, s2, s3;

    /// <summary>Hashes a stream's key into the state. Each round is a bijection, so no two keys share a state.</summary>
    [MethodImpl(Simd.Inline)]
    public Xoshiro(long seed, long trial, ulong streamKey)
    {
        ulong a = (ulong)seed, b = (ulong)trial, c = streamKey;
        for (int round = 0; round < HashRounds; round++)
        {
            a = Mix(a + c + GoldenRatio);
            b = Mix(b + a + GoldenRatio);
            c = Mix(c + b + GoldenRatio);
        }

        (s0, s1, s2, s3) = (a, b, c, Mix(a + c + GoldenRatio));
    }

    [MethodImpl(Simd.Inline)]
    public static ulong StreamKey(int link, Purpose purpose, int slot = 0) => ((ulong)slot << 40) | ((ulong)purpose << 32) | (uint)link;

    [MethodImpl(Simd.Inline)]
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on (0, 1), never either end.</summary>
    [MethodImpl(Simd.Inline)]
    public double NextUniform() => (long)((Next() >> 11) | 1) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 … bound − 1.</summary>
    [MethodImpl(Simd.Inline)]
    public int NextBelow(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    /// <summary>The bits of a double that exceeds <see cref="NextUniform"/> by exactly <see cref="BelowOne"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public ulong NextFromOne() => (Next() >> 12) | BitsOfOne;

    // The SplitMix64 finaliser.
    [MethodImpl(Simd.Inline)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * FirstMixer;
        x = (x ^ (x >> 27)) * SecondMixer;
        return x ^ (x >> 31);
    }
}
