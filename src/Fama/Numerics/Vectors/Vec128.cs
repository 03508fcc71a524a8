using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Numerics;

/// <summary>Two doubles: SSE and Arm NEON.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Vec128(Vector128<double> value) : IVec<Vec128>
{
    private readonly Vector128<double> v = value;

    public static int Count => 2;
    public static Vec128 Lanes => new(Vector128<double>.Indices);

    [MethodImpl(Simd.Inline)] public static Vec128 All(double value) => new(Vector128.Create(value));
    [MethodImpl(Simd.Inline)] public static Vec128 Load(double* source) => new(Vector128.Load(source));
    [MethodImpl(Simd.Inline)] public static Vec128 operator +(Vec128 a, Vec128 b) => new(a.v + b.v);
    [MethodImpl(Simd.Inline)] public static Vec128 operator -(Vec128 a, Vec128 b) => new(a.v - b.v);
    [MethodImpl(Simd.Inline)] public static Vec128 operator *(Vec128 a, Vec128 b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Vec128 operator /(Vec128 a, Vec128 b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Vec128 MulAdd(Vec128 a, Vec128 b, Vec128 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Max(Vec128 a, Vec128 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Min(Vec128 a, Vec128 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Sqrt(Vec128 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Log(Vec128 a) => new(Vector128.Log(a.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Round(Vec128 a) => new(Vector128.Round(a.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Greater(Vec128 a, Vec128 b) => new(Vector128.GreaterThan(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Vec128 Select(Vec128 mask, Vec128 whereSet, Vec128 elsewhere) => new(Vector128.ConditionalSelect(mask.v, whereSet.v, elsewhere.v));
    [MethodImpl(Simd.Inline)] public static uint Bits(Vec128 mask) => mask.v.ExtractMostSignificantBits();
    [MethodImpl(Simd.Inline)] public static double Sum(Vec128 a) => Vector128.Sum(a.v);
    [MethodImpl(Simd.Inline)] public void Store(double* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Vec128 MulSub(Vec128 a, Vec128 b, Vec128 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector128.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Simd.Inline)]
    public static void Accumulate(ref Vec128 sum, Vec128 a, Vec128 b) =>
        Unsafe.As<Vec128, Vector128<double>>(ref sum) = Vector128.MultiplyAddEstimate(a.v, b.v, Unsafe.As<Vec128, Vector128<double>>(ref sum));
}
