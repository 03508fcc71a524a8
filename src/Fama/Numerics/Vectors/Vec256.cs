using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Numerics;

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Vec256(Vector256<double> value) : IVec<Vec256>
{
    private readonly Vector256<double> v = value;

    public static int Count => 4;
    public static Vec256 Lanes => new(Vector256<double>.Indices);

    [MethodImpl(Simd.Inline)] public static Vec256 All(double value) => new(Vector256.Create(value));
    [MethodImpl(Simd.Inline)] public static Vec256 Load(double* source) => new(Vector256.Load(source));
    [MethodImpl(Simd.Inline)] public static Vec256 operator +(Vec256 a, Vec256 b) => new(a.v + b.v);
    [MethodImpl(Simd.Inline)] public static Vec256 operator -(Vec256 a, Vec256 b) => new(a.v - b.v);
    [MethodImpl(Simd.Inline)] public static Vec256 operator *(Vec256 a, Vec256 b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Vec256 operator /(Vec256 a, Vec256 b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Vec256 MulAdd(Vec256 a, Vec256 b, Vec256 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Max(Vec256 a, Vec256 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Min(Vec256 a, Vec256 b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Sqrt(Vec256 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Log(Vec256 a) => new(Vector256.Log(a.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Round(Vec256 a) => new(Vector256.Round(a.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Greater(Vec256 a, Vec256 b) => new(Vector256.GreaterThan(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec256 Select(Vec256 mask, Vec256 whereSet, Vec256 elsewhere) => new(Vector256.ConditionalSelect(mask.v, whereSet.v, elsewhere.v));
    [MethodImpl(Simd.Inline)] public static uint Bits(Vec256 mask) => mask.v.ExtractMostSignificantBits();
    [MethodImpl(Simd.Inline)] public static double Sum(Vec256 a) => Vector256.Sum(a.v);
    [MethodImpl(Simd.Inline)] public void Store(double* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Vec256 MulSub(Vec256 a, Vec256 b, Vec256 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector256.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Simd.Inline)]
    public static void Accumulate(ref Vec256 sum, Vec256 a, Vec256 b) =>
        Unsafe.As<Vec256, Vector256<double>>(ref sum) = Vector256.MultiplyAddEstimate(a.v, b.v, Unsafe.As<Vec256, Vector256<double>>(ref sum));
}
