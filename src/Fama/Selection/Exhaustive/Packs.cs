using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>A register of floats or of doubles: the part of <see cref="IVec{TSelf}"/> that a screen needs, in either precision.</summary>
internal unsafe interface IPack<TSelf, T>
    where TSelf : unmanaged, IPack<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf All(T value);

    static abstract TSelf Load(T* source);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>c + a·b.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a·b.</summary>
    static abstract TSelf MulSub(TSelf a, TSelf b, TSelf c);

    /// <summary>The smaller of two numbers, neither of them NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary><paramref name="value"/> where <paramref name="test"/> is above 0, and 0 elsewhere.</summary>
    static abstract TSelf WherePositive(TSelf test, TSelf value);

    /// <summary>One bit for each lane in which a > b is false, as it is for NaN.</summary>
    static abstract uint NotGreater(TSelf a, TSelf b);

    void Store(T* target);
}

[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct PackOfOne<T>(T value) : IPack<PackOfOne<T>, T>
    where T : unmanaged, INumber<T>
{
    private readonly T v = value;

    public static int Count => 1;

    [MethodImpl(Simd.Inline)] public static PackOfOne<T> All(T value) => new(value);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> Load(T* source) => new(*source);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> operator *(PackOfOne<T> a, PackOfOne<T> b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> operator /(PackOfOne<T> a, PackOfOne<T> b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> MulAdd(PackOfOne<T> a, PackOfOne<T> b, PackOfOne<T> c) => new(c.v + a.v * b.v);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> MulSub(PackOfOne<T> a, PackOfOne<T> b, PackOfOne<T> c) => new(c.v - a.v * b.v);
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> Min(PackOfOne<T> a, PackOfOne<T> b) => a.v < b.v ? a : b;
    [MethodImpl(Simd.Inline)] public static PackOfOne<T> WherePositive(PackOfOne<T> test, PackOfOne<T> value) => test.v > T.Zero ? value : default;
    [MethodImpl(Simd.Inline)] public static uint NotGreater(PackOfOne<T> a, PackOfOne<T> b) => a.v > b.v ? 0u : 1u;
    [MethodImpl(Simd.Inline)] public void Store(T* target) => *target = v;
}

[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Pack128<T>(Vector128<T> value) : IPack<Pack128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> v = value;

    public static int Count => Vector128<T>.Count;

    [MethodImpl(Simd.Inline)] public static Pack128<T> All(T value) => new(Vector128.Create(value));
    [MethodImpl(Simd.Inline)] public static Pack128<T> Load(T* source) => new(Vector128.Load(source));
    [MethodImpl(Simd.Inline)] public static Pack128<T> operator *(Pack128<T> a, Pack128<T> b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Pack128<T> operator /(Pack128<T> a, Pack128<T> b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Pack128<T> Min(Pack128<T> a, Pack128<T> b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Pack128<T> WherePositive(Pack128<T> test, Pack128<T> value) => new(Vector128.GreaterThan(test.v, Vector128<T>.Zero) & value.v);
    [MethodImpl(Simd.Inline)] public static uint NotGreater(Pack128<T> a, Pack128<T> b) => (uint)Vector128.GreaterThan(a.v, b.v).ExtractMostSignificantBits() ^ ((1u << Vector128<T>.Count) - 1);
    [MethodImpl(Simd.Inline)] public void Store(T* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Pack128<T> MulAdd(Pack128<T> a, Pack128<T> b, Pack128<T> c) => new(typeof(T) == typeof(float)
        ? Vector128.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector128.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Simd.Inline)]
    public static Pack128<T> MulSub(Pack128<T> a, Pack128<T> b, Pack128<T> c) => !Fma.IsSupported ? MulAdd(new(-a.v), b, c) : new(typeof(T) == typeof(float)
        ? Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());
}

[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Pack256<T>(Vector256<T> value) : IPack<Pack256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> v = value;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(Simd.Inline)] public static Pack256<T> All(T value) => new(Vector256.Create(value));
    [MethodImpl(Simd.Inline)] public static Pack256<T> Load(T* source) => new(Vector256.Load(source));
    [MethodImpl(Simd.Inline)] public static Pack256<T> operator *(Pack256<T> a, Pack256<T> b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Pack256<T> operator /(Pack256<T> a, Pack256<T> b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Pack256<T> Min(Pack256<T> a, Pack256<T> b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Pack256<T> WherePositive(Pack256<T> test, Pack256<T> value) => new(Vector256.GreaterThan(test.v, Vector256<T>.Zero) & value.v);
    [MethodImpl(Simd.Inline)] public static uint NotGreater(Pack256<T> a, Pack256<T> b) => (uint)Vector256.GreaterThan(a.v, b.v).ExtractMostSignificantBits() ^ ((1u << Vector256<T>.Count) - 1);
    [MethodImpl(Simd.Inline)] public void Store(T* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Pack256<T> MulAdd(Pack256<T> a, Pack256<T> b, Pack256<T> c) => new(typeof(T) == typeof(float)
        ? Vector256.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector256.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Simd.Inline)]
    public static Pack256<T> MulSub(Pack256<T> a, Pack256<T> b, Pack256<T> c) => !Fma.IsSupported ? MulAdd(new(-a.v), b, c) : new(typeof(T) == typeof(float)
        ? Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());
}

[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Pack512<T>(Vector512<T> value) : IPack<Pack512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> v = value;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(Simd.Inline)] public static Pack512<T> All(T value) => new(Vector512.Create(value));
    [MethodImpl(Simd.Inline)] public static Pack512<T> Load(T* source) => new(Vector512.Load(source));
    [MethodImpl(Simd.Inline)] public static Pack512<T> operator *(Pack512<T> a, Pack512<T> b) => new(a.v * b.v);
    [MethodImpl(Simd.Inline)] public static Pack512<T> operator /(Pack512<T> a, Pack512<T> b) => new(a.v / b.v);
    [MethodImpl(Simd.Inline)] public static Pack512<T> Min(Pack512<T> a, Pack512<T> b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(Simd.Inline)] public static Pack512<T> WherePositive(Pack512<T> test, Pack512<T> value) => new(Vector512.GreaterThan(test.v, Vector512<T>.Zero) & value.v);
    [MethodImpl(Simd.Inline)] public static uint NotGreater(Pack512<T> a, Pack512<T> b) => (uint)Vector512.GreaterThan(a.v, b.v).ExtractMostSignificantBits() ^ ((1u << Vector512<T>.Count) - 1);
    [MethodImpl(Simd.Inline)] public void Store(T* target) => v.Store(target);

    [MethodImpl(Simd.Inline)]
    public static Pack512<T> MulAdd(Pack512<T> a, Pack512<T> b, Pack512<T> c) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Simd.Inline)]
    public static Pack512<T> MulSub(Pack512<T> a, Pack512<T> b, Pack512<T> c) => !Avx512F.IsSupported ? MulAdd(new(-a.v), b, c) : new(typeof(T) == typeof(float)
        ? Avx512F.FusedMultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Avx512F.FusedMultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());
}
