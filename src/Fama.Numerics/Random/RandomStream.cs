using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>What a stream is for. The numbers are part of every stored result: never change one.</summary>
internal enum Purpose
{
    Channel = 1,
    Training = 2,
    Selection = 3,
    Symbols = 4,
    Noise = 5,
    Payload = 6,
    Sounding = 7,
    WeightSlot = 8,
    Ageing = 9,
    Retraining = 10,
    FastSymbols = 11,
    FastNoise = 12,
    SumStarts = 15,
    SumShakes = 16,
    OwnChannel = 17,
    OwnMethod = 18,
    SampleOrder = 20,
    RareMoves = 21,
}

/// <summary>
/// The random numbers of one (seed, trial, link, purpose). The key is hashed into the state of a xoshiro256++ generator
/// (Blackman and Vigna), so any trial can be drawn on any thread, in any order. Under rare-event sampling a
/// <see cref="VariateSource"/> stands in for the generator.
/// </summary>
internal struct RandomStream
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private readonly VariateSource? source;
    private readonly Purpose purpose;
    private readonly int link;
    private ulong s0, s1, s2, s3;

    public RandomStream(long seed, long trial, int link, Purpose purpose)
    {
        (source, this.purpose, this.link) = (VariateSource.Of(seed, trial), purpose, link);
        if (source is not null)
        {
            // Raw bits cannot be moved a little. One variate stands for them all.
            source.Open(purpose, link);
            trial = BitConverter.DoubleToInt64Bits(Served(VariateKind.Bits));
        }

        // Each round is a bijection of the three key words, so no two keys share a state.
        ulong a = (ulong)seed, b = (ulong)trial, c = ((ulong)purpose << 32) | (uint)link;
        for (int round = 0; round < 2; round++)
        {
            a = Mix(a + c + GoldenRatio);
            b = Mix(b + a + GoldenRatio);
            c = Mix(c + b + GoldenRatio);
        }

        (s0, s1, s2, s3) = (a, b, c, Mix(a + c + GoldenRatio));
    }

    [MethodImpl(Simd.Inline)]
    public ulong NextUInt64()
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
    public double NextDouble() => source is null ? NextUniform() : Served(VariateKind.Uniform);

    /// <summary>Uniform on 0 … bound − 1, with a bias below 2⁻³³.</summary>
    [MethodImpl(Simd.Inline)]
    public int NextBelow(int bound) =>
        source is null ? (int)Math.BigMul(NextUInt64(), (ulong)bound, out _) : (int)(Served(VariateKind.Choice) * bound);

    [MethodImpl(Simd.Hot)]
    public void Fill(Span<ulong> target)
    {
        RandomStream local = this;
        foreach (ref ulong word in target) word = local.NextUInt64();
        this = local;
    }

    [MethodImpl(Simd.Hot)]
    public void FillUniform(Row<double> target, int count)
    {
        if (source is not null)
        {
            source.Next(purpose, link, VariateKind.Uniform, count).CopyTo(target.First(count));
            return;
        }

        RandomStream local = this;
        for (nint i = 0; i < count; i++) target[i] = local.NextUniform();
        this = local;
    }

    /// <summary>Draws CN(0, power) entries and zeroes the padding.</summary>
    public void FillGaussian(ComplexRow target, int count, double power = 1)
    {
        if (source is not null)
        {
            ServeGaussians(target, count, Math.Sqrt(power));
            return;
        }

        FillUniform(target.Re, count);
        FillUniform(target.Im, count);
        for (int i = count; i < Simd.Pad(count); i++) target[i] = Complex.One;
        Simd.Run(new BoxMuller(target, Simd.Pad(count), power));
    }

    [MethodImpl(Simd.Inline)]
    private double NextUniform() => (long)((NextUInt64() >> 11) | 1) * (1.0 / (1L << 53));

    [MethodImpl(Simd.Inline)]
    private readonly double Served(VariateKind kind) => source!.Next(purpose, link, kind, 1)[0];

    [MethodImpl(Simd.Hot)]
    private readonly void ServeGaussians(ComplexRow target, int count, double amplitude)
    {
        ReadOnlySpan<double> parts = source!.Next(purpose, link, VariateKind.Gaussian, 2 * count);
        Span<double> re = target.Re.First(Simd.Pad(count)), im = target.Im.First(Simd.Pad(count));
        for (int i = 0; i < count; i++) (re[i], im[i]) = (amplitude * parts[2 * i], amplitude * parts[2 * i + 1]);
        re[count..].Clear();
        im[count..].Clear();
    }

    // The SplitMix64 finaliser.
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private readonly struct BoxMuller(ComplexRow row, int length, double power) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (nint k = 0; k < length; k += TVec.Count)
            {
                TVec radius = TVec.Sqrt(TVec.Log(row.Re.Load<TVec>(k)) * TVec.All(-power));
                row.Store(k, ComplexVec.FromTurns(row.Im.Load<TVec>(k)) * radius);
            }
        }
    }
}
