using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector128;
using static Fama.Numerics.Simd;

namespace Fama.Numerics;

/// <summary>A register of 128 bits: SSE or Arm NEON. The compiler settles each test of <typeparamref name="T"/> at no cost.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec128<T>(Vector128<T> value) : IBitVec<Vec128<T>, T>, IBareVec<Vector128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> v = value;

    public static int Count { [MethodImpl(Inline)] get => Vector128<T>.Count; }
    public static Vec128<T> Lanes { [MethodImpl(Inline)] get => new(Vector128<T>.Indices); }

    [MethodImpl(Inline)] public static Vec128<T> All(T value) => new(Create(value));
    [MethodImpl(Inline)] public static Vec128<T> Pattern(int bits) => new(Create(bits).As<int, T>());
    [MethodImpl(Inline)] public static Vec128<T> operator +(Vec128<T> a, Vec128<T> b) => new(a.v + b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator -(Vec128<T> a, Vec128<T> b) => new(a.v - b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator -(Vec128<T> a) => new(-a.v);
    [MethodImpl(Inline)] public static Vec128<T> operator *(Vec128<T> a, Vec128<T> b) => new(a.v * b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator /(Vec128<T> a, Vec128<T> b) => new(a.v / b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator ^(Vec128<T> a, Vec128<T> b) => new(a.v ^ b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator &(Vec128<T> a, Vec128<T> b) => new(a.v & b.v);
    [MethodImpl(Inline)] public static Vec128<T> operator <<(Vec128<T> a, int bits) => new(a.v << bits);
    [MethodImpl(Inline)] public static Vec128<T> operator >>>(Vec128<T> a, int bits) => new(a.v >>> bits);
    [MethodImpl(Inline)] public static Vec128<T> Max(Vec128<T> a, Vec128<T> b) => new(MaxNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec128<T> Min(Vec128<T> a, Vec128<T> b) => new(MinNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec128<T> Abs(Vec128<T> a) => new(Vector128.Abs(a.v));
    [MethodImpl(Inline)] public static Vec128<T> Sqrt(Vec128<T> a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(Inline)] public static Vec128<T> Greater(Vec128<T> a, Vec128<T> b) => new(GreaterThan(a.v, b.v));
    [MethodImpl(Inline)] public static Vec128<T> FromInteger(Vec128<T> a) => new(ConvertToSingle(a.v.AsInt32()).As<float, T>());
    [MethodImpl(Inline)] public static Vec128<T> ToExponent(Vec128<T> a) => new((a.v.AsInt32() << 23).As<int, T>());
    [MethodImpl(Inline)] public static uint GreaterBits(Vec128<T> a, Vec128<T> b) => GreaterThan(a.v, b.v).ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static ulong SignBits(Vec128<T> a) => a.v.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static Vec128<T> Flip(Vec128<T> value, Vec128<T> signs) => new(Flip(value.v, signs.v));
    [MethodImpl(Inline)] public static T Sum(Vec128<T> a) => Vector128.Sum(a.v);

    [MethodImpl(Inline)]
    public static Complex Sum(Vec128<T> re, Vec128<T> im) => new(Vector128.Sum(re.v.AsDouble()), Vector128.Sum(im.v.AsDouble()));

    [MethodImpl(Inline)]
    public static Vec128<T> Load(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector128<T>));
        return new(Vector128.Load(source));
    }

    /// <summary>Floats only: these four lanes.</summary>
    [MethodImpl(Inline)]
    public static Vec128<T> Of(float a, float b, float c, float d) => new(Create(a, b, c, d).As<float, T>());

    /// <summary>Takes 64 bits from each of two places.</summary>
    [MethodImpl(Inline)]
    public static Vec128<T> LoadHalves(ulong* low, ulong* high)
    {
        Vector128<double> first = CreateScalarUnsafe(*(double*)low);
        return new((Sse2.IsSupported ? Sse2.LoadHigh(first, (double*)high) : first.WithElement(1, *(double*)high)).As<double, T>());
    }

    [MethodImpl(Inline)]
    public void Store(T* target)
    {
        Bounds.CheckMemory(target, sizeof(Vector128<T>));
        v.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vec128<T> LoadPairs(T* source, nint step, out Vec128<T> seconds)
    {
        Vector128<T> a = Load(source).v, b = Load(source + step).v;
        seconds = new(b.WithElement(0, a[1]));
        return new(a.WithElement(1, b[0]));
    }

    [MethodImpl(Inline)]
    public void Scatter(T* target, nint step)
    {
        Bounds.CheckMemory(target, sizeof(T));
        Bounds.CheckMemory(target + step, sizeof(T));
        *target = v.ToScalar();
        target[step] = v.GetElement(1);
    }

    [MethodImpl(Inline)]
    public static Vec128<T> LoadFloats(float* source)
    {
        Bounds.CheckMemory(source, Count * sizeof(float));
        return new(WidenLower(CreateScalarUnsafe(*(double*)source).AsSingle()).As<double, T>());
    }

    [MethodImpl(Inline)]
    public void StoreAsFloats(float* target)
    {
        Bounds.CheckMemory(target, Count * sizeof(float));
        *(double*)target = Narrow(v.AsDouble(), v.AsDouble()).AsDouble().ToScalar();
    }

    [MethodImpl(Inline)]
    public static Vec128<T> Select(Vec128<T> mask, Vec128<T> whereSet, Vec128<T> elsewhere) =>
        new(ConditionalSelect(mask.v, whereSet.v, elsewhere.v));

    [MethodImpl(Inline)]
    public static Vec128<T> WherePositive(Vec128<T> test, Vec128<T> value) => new(GreaterThan(test.v, Vector128<T>.Zero) & value.v);

    [MethodImpl(Inline)]
    public static float Largest(Vec128<T> a)
    {
        Vector128<float> lanes = a.v.AsSingle(), pairs = MaxNative(lanes, Shuffle(lanes, Create(2, 3, 0, 1)));
        return MaxNative(pairs, Shuffle(pairs, Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(Inline)]
    public static Vec128<T> Mantissa(Vec128<T> a, out Vec128<T> exponent)
    {
        // An integer in the lowest bits of 2^52 adds its own value to it.
        Vector128<double> x = a.v.AsDouble(), shifter = Create((double)(1L << 52));
        exponent = new((((x >>> 52) | shifter) - (shifter + Create(1023.0))).As<double, T>());
        return new((((x << 12) >>> 12) | Vector128<double>.One).As<double, T>());
    }

    [MethodImpl(Inline)]
    public static Vec128<T> Reverse(Vec128<T> a) => new(Shuffle(a.v.AsDouble(), Create(1, 0L)).As<double, T>());

    [MethodImpl(Inline)]
    public static Vec128<T> MulAdd(Vec128<T> a, Vec128<T> b, Vec128<T> c) => new(typeof(T) == typeof(double)
        ? MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
        : MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec128<T> MulSub(Vec128<T> a, Vec128<T> b, Vec128<T> c)
    {
        if (!Fma.IsSupported) return MulAdd(-a, b, c);
        return new(typeof(T) == typeof(double)
            ? Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
            : Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());
    }

    [MethodImpl(Inline)]
    public static void Accumulate(ref Vec128<T> sum, Vec128<T> a, Vec128<T> b)
    {
        // Not one assignment from a conditional: an address that is held across a branch keeps the sum out of its register.
        if (typeof(T) == typeof(double))
            Unsafe.As<Vec128<T>, Vector128<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), sum.v.AsDouble()).As<double, T>();
        else
            Unsafe.As<Vec128<T>, Vector128<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), sum.v.AsSingle()).As<float, T>();
    }

    [MethodImpl(Inline)]
    public static Vec128<T> Log(Vec128<T> a) => new(typeof(T) == typeof(double)
        ? Vector128.Log(a.v.AsDouble()).As<double, T>()
        : Vector128.Log(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec128<T> Exp(Vec128<T> a) => new(typeof(T) == typeof(double)
        ? Vector128.Exp(a.v.AsDouble()).As<double, T>()
        : Vector128.Exp(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec128<T> Round(Vec128<T> a) => new(typeof(T) == typeof(double)
        ? Vector128.Round(a.v.AsDouble()).As<double, T>()
        : Vector128.Round(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec128<T> LoadSigns(byte* bits)
    {
        Bounds.CheckMemory(bits, Count);
        Vector128<ushort> widened = WidenLower(CreateScalar(*(uint*)bits).AsByte());
        return new((WidenLower(widened) << 31).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static void LoadPairs(float* pairs, out Vec128<T> firsts, out Vec128<T> seconds)
    {
        Vector128<ulong> low = Vec128<ulong>.Load((ulong*)pairs).v, high = Vec128<ulong>.Load((ulong*)(pairs + Count)).v;
        firsts = new(Narrow(low, high).As<uint, T>());
        seconds = new(Narrow(low >>> 32, high >>> 32).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static Vec128<T> Quantize(float* source, float scale, float limit) => new(typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector128<short>.Count, scale, limit)).As<sbyte, T>());

    [MethodImpl(Inline)]
    private static Vector128<short> ToShorts(float* source, float scale, float limit) =>
        Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector128<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector128<int> ToIntegers(float* source, float scale, float limit)
    {
        Vector128<float> clipped = ClampNative(Vec128<float>.Load(source).v * scale, Create(-limit), Create(limit));
        return ConvertToInt32Native(Vector128.Round(clipped));
    }

    [MethodImpl(Inline)] public static Vector128<T> Xor(Vector128<T> a, Vector128<T> b) => a ^ b;
    [MethodImpl(Inline)] public static Vector128<T> Magnitude(Vector128<T> a) => Vector128.Abs(a);
    [MethodImpl(Inline)] public static Vector128<T> AddSaturate(Vector128<T> a, Vector128<T> b) => Vector128.AddSaturate(a, b);
    [MethodImpl(Inline)] public static Vector128<T> SubtractSaturate(Vector128<T> a, Vector128<T> b) => Vector128.SubtractSaturate(a, b);

    [MethodImpl(Inline)]
    public static Vector128<T> LoadBare(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector128<T>));
        return Vector128.Load(source);
    }

    [MethodImpl(Inline)]
    public static void StoreBare(T* target, Vector128<T> value)
    {
        Bounds.CheckMemory(target, sizeof(Vector128<T>));
        value.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vector128<T> ThreeQuarters(Vector128<T> a) => Ssse3.IsSupported && typeof(T) == typeof(short)
        ? Ssse3.MultiplyHighRoundScale(a.AsInt16(), Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector128<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector128<T> MinMagnitude(Vector128<T> a, Vector128<T> b) => typeof(T) == typeof(short)
        ? Vector128.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector128.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> Flip(Vector128<T> value, Vector128<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Create(-0f).As<float, T>());

        // The sign instruction gives zero for a zero, hence the low bit.
        if (Ssse3.IsSupported && typeof(T) == typeof(short))
            return Ssse3.Sign(value.AsInt16(), (signs | Vector128<T>.One).AsInt16()).As<short, T>();
        if (Ssse3.IsSupported)
            return Ssse3.Sign(value.AsSByte(), (signs | Vector128<T>.One).AsSByte()).As<sbyte, T>();
        return ConditionalSelect(IsNegative(signs), -value, value);
    }
}
