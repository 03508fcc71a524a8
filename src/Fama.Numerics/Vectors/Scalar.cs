using System.Numerics;
using System.Runtime.CompilerServices;
using static Fama.Numerics.Simd;

namespace Fama.Numerics;

/// <summary>A register of one lane: for a single subcarrier, and for processors without vectors.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Scalar<T>(T value) : IVec<Scalar<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T v = value;

    public static int Count => 1;
    public static Scalar<T> Lanes => default;

    [MethodImpl(Inline)] public static Scalar<T> All(T value) => new(value);
    [MethodImpl(Inline)] public static Scalar<T> operator +(Scalar<T> a, Scalar<T> b) => new(a.v + b.v);
    [MethodImpl(Inline)] public static Scalar<T> operator -(Scalar<T> a, Scalar<T> b) => new(a.v - b.v);
    [MethodImpl(Inline)] public static Scalar<T> operator -(Scalar<T> a) => new(-a.v);
    [MethodImpl(Inline)] public static Scalar<T> operator *(Scalar<T> a, Scalar<T> b) => new(a.v * b.v);
    [MethodImpl(Inline)] public static Scalar<T> operator /(Scalar<T> a, Scalar<T> b) => new(a.v / b.v);
    [MethodImpl(Inline)] public static Scalar<T> Max(Scalar<T> a, Scalar<T> b) => a.v > b.v ? a : b;
    [MethodImpl(Inline)] public static Scalar<T> Min(Scalar<T> a, Scalar<T> b) => a.v < b.v ? a : b;
    [MethodImpl(Inline)] public static Scalar<T> Abs(Scalar<T> a) => new(T.Abs(a.v));
    [MethodImpl(Inline)] public static Scalar<T> Sqrt(Scalar<T> a) => new(T.Sqrt(a.v));
    [MethodImpl(Inline)] public static Scalar<T> Log(Scalar<T> a) => new(T.Log(a.v));
    [MethodImpl(Inline)] public static Scalar<T> Exp(Scalar<T> a) => new(T.Exp(a.v));
    [MethodImpl(Inline)] public static Scalar<T> Round(Scalar<T> a) => new(T.Round(a.v));
    [MethodImpl(Inline)] public static Scalar<T> Greater(Scalar<T> a, Scalar<T> b) => new(a.v > b.v ? T.One : T.Zero);
    [MethodImpl(Inline)] public static Scalar<T> WherePositive(Scalar<T> test, Scalar<T> value) => test.v > T.Zero ? value : default;
    [MethodImpl(Inline)] public static Scalar<T> Reverse(Scalar<T> a) => a;
    [MethodImpl(Inline)] public static uint GreaterBits(Scalar<T> a, Scalar<T> b) => a.v > b.v ? 1u : 0u;
    [MethodImpl(Inline)] public static T Sum(Scalar<T> a) => a.v;

    [MethodImpl(Inline)]
    public static Complex Sum(Scalar<T> re, Scalar<T> im) => new(double.CreateTruncating(re.v), double.CreateTruncating(im.v));

    [MethodImpl(Inline)]
    public static Scalar<T> Mantissa(Scalar<T> a, out Scalar<T> exponent)
    {
        long bits = BitConverter.DoubleToInt64Bits(double.CreateTruncating(a.v));
        exponent = new(T.CreateTruncating((bits >> 52) - 1023));
        return new(T.CreateTruncating(BitConverter.Int64BitsToDouble((bits << 12 >>> 12) | (1023L << 52))));
    }

    [MethodImpl(Inline)]
    public static Scalar<T> Load(T* source)
    {
        Bounds.CheckMemory(source, sizeof(T));
        return new(*source);
    }

    [MethodImpl(Inline)]
    public void Store(T* target)
    {
        Bounds.CheckMemory(target, sizeof(T));
        *target = v;
    }

    [MethodImpl(Inline)]
    public static Scalar<T> LoadPairs(T* source, nint step, out Scalar<T> seconds)
    {
        seconds = Load(source + 1);
        return Load(source);
    }

    [MethodImpl(Inline)]
    public void Scatter(T* target, nint step) => Store(target);

    [MethodImpl(Inline)]
    public static Scalar<T> LoadFloats(float* source) => new(T.CreateTruncating(Scalar<float>.Load(source).v));

    [MethodImpl(Inline)]
    public void StoreAsFloats(float* target) => Scalar<float>.All(float.CreateTruncating(v)).Store(target);

    [MethodImpl(Inline)]
    public static Scalar<T> Select(Scalar<T> mask, Scalar<T> whereSet, Scalar<T> elsewhere) => mask.v != T.Zero ? whereSet : elsewhere;

    [MethodImpl(Inline)]
    public static Scalar<T> MulAdd(Scalar<T> a, Scalar<T> b, Scalar<T> c) => new(T.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Scalar<T> MulSub(Scalar<T> a, Scalar<T> b, Scalar<T> c) => new(T.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static void Accumulate(ref Scalar<T> sum, Scalar<T> a, Scalar<T> b) => sum = MulAdd(a, b, sum);
}
