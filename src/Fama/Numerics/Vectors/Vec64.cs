using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>One double: for a single subcarrier, and for processors without vectors.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Vec64(double value) : IVec<Vec64>
{
    private readonly double v = value;

    public static int Count => 1;
    public static Vec64 Lanes => default;

    [MethodImpl(Simd.Inline)] public static Vec64 All(double value) => new(value);
    [MethodImpl(Simd.Inline)] public static Vec64 Load(double* source) => new(*source);
    [MethodImpl(Simd.Inline)] public static Vec64 operator +(Vec64 a, Vec64 b) => new(a.v + b.v);
    [MethodImpl(Simd.Inline)] public static Vec64 operator -(Vec64 a, Vec64 b) => new(a.v - b.v);
    [MethodImpl(Simd.Inline)] public static Vec64 operator *(Vec64 a, Vec64 b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Vec64 operator /(Vec64 a, Vec64 b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Vec64 MulAdd(Vec64 a, Vec64 b, Vec64 c) => new(double.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(Simd.Inline)] public static Vec64 MulSub(Vec64 a, Vec64 b, Vec64 c) => new(double.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(Simd.Inline)] public static Vec64 Max(Vec64 a, Vec64 b) => a.v > b.v ? a : b;
    [MethodImpl(Simd.Inline)] public static Vec64 Min(Vec64 a, Vec64 b) => a.v < b.v ? a : b;
    [MethodImpl(Simd.Inline)] public static Vec64 Sqrt(Vec64 a) => new(Math.Sqrt(a.v));
    [MethodImpl(Simd.Inline)] public static Vec64 Log(Vec64 a) => new(Math.Log(a.v));
    [MethodImpl(Simd.Inline)] public static Vec64 Round(Vec64 a) => new(Math.Round(a.v));
    [MethodImpl(Simd.Inline)] public static Vec64 Greater(Vec64 a, Vec64 b) => new(a.v > b.v ? 1 : 0);
    [MethodImpl(Simd.Inline)] public static Vec64 Select(Vec64 mask, Vec64 whereSet, Vec64 elsewhere) => mask.v != 0 ? whereSet : elsewhere;
    [MethodImpl(Simd.Inline)] public static uint Bits(Vec64 mask) => mask.v != 0 ? 1u : 0u;
    [MethodImpl(Simd.Inline)] public static double Sum(Vec64 a) => a.v;
    [MethodImpl(Simd.Inline)] public void Store(double* target) => *target = v;

    [MethodImpl(Simd.Inline)]
    public static void Accumulate(ref Vec64 sum, Vec64 a, Vec64 b) => sum = MulAdd(a, b, sum);
}
