using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Numerics;

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Vec512(Vector512<double> value) : IVec<Vec512>
{
    private readonly Vector512<double> v = value;

    public static int Count => 8;
    public static Vec512 Lanes => new(Vector512<double>.Indices);

    [MethodImpl(Simd.Inline)] public static Vec512 All(double value) => new(Vector512.Create(value));
    [MethodImpl(Simd.Inline)] public static Vec512 Load(double* source) => new(Vector512.Load(source));
    [MethodImpl(Simd.Inline)] public static Vec512 operator +(Vec512 a, Vec512 b) => new(a.v + b.v);
    [MethodImpl(Simd.Inline)] public static Vec512 operator -(Vec512 a, Vec512 b) => new(a.v - b.v);
    [MethodImpl(Simd.Inline)] public static Vec512 operator *(Vec512 a, Vec512 b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Vec512 operator /(Vec512 a, Vec512 b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Vec512 MulAdd(Vec512 a, Vec512 b, Vec512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Max(Vec512 a, Vec512 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Min(Vec512 a, Vec512 b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Sqrt(Vec512 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Log(Vec512 a) => new(Vector512.Log(a.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Round(Vec512 a) => new(Vector512.Round(a.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Greater(Vec512 a, Vec512 b) => new(Vector512.GreaterThan(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec512 Select(Vec512 mask, Vec512 whereSet, Vec512 elsewhere) => new(Vector512.ConditionalSelect(mask.v, whereSet.v, elsewhere.v));
    [MethodImpl(Simd.Inline)] public static uint Bits(Vec512 mask) => (uint)mask.v.ExtractMostSignificantBits();
    [MethodImpl(Simd.Inline)] public static double Sum(Vec512 a) => Vector512.Sum(a.v);
    [MethodImpl(Simd.Inline)] public void Store(double* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Vec512 MulSub(Vec512 a, Vec512 b, Vec512 c) =>
        new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a.v, b.v, c.v) : Vector512.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Simd.Inline)]
    public static void Accumulate(ref Vec512 sum, Vec512 a, Vec512 b) =>
        Unsafe.As<Vec512, Vector512<double>>(ref sum) = Vector512.MultiplyAddEstimate(a.v, b.v, Unsafe.As<Vec512, Vector512<double>>(ref sum));
}
