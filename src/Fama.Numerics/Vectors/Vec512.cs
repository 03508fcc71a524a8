using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector512;
using static Fama.Numerics.Simd;

namespace Fama.Numerics;

/// <summary>A register of 512 bits: AVX-512. The compiler settles each test of <typeparamref name="T"/> at no cost.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec512<T>(Vector512<T> value) : IBitVec<Vec512<T>, T>, IBareVec<Vector512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> v = value;

    public static int Count { [MethodImpl(Inline)] get => Vector512<T>.Count; }
    public static Vec512<T> Lanes { [MethodImpl(Inline)] get => new(Vector512<T>.Indices); }

    [MethodImpl(Inline)] public static Vec512<T> All(T value) => new(Create(value));
    [MethodImpl(Inline)] public static Vec512<T> Pattern(int bits) => new(Create(bits).As<int, T>());
    [MethodImpl(Inline)] public static Vec512<T> operator +(Vec512<T> a, Vec512<T> b) => new(a.v + b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator -(Vec512<T> a, Vec512<T> b) => new(a.v - b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator -(Vec512<T> a) => new(-a.v);
    [MethodImpl(Inline)] public static Vec512<T> operator *(Vec512<T> a, Vec512<T> b) => new(a.v * b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator /(Vec512<T> a, Vec512<T> b) => new(a.v / b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator ^(Vec512<T> a, Vec512<T> b) => new(a.v ^ b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator &(Vec512<T> a, Vec512<T> b) => new(a.v & b.v);
    [MethodImpl(Inline)] public static Vec512<T> operator <<(Vec512<T> a, int bits) => new(a.v << bits);
    [MethodImpl(Inline)] public static Vec512<T> operator >>>(Vec512<T> a, int bits) => new(a.v >>> bits);
    [MethodImpl(Inline)] public static Vec512<T> Max(Vec512<T> a, Vec512<T> b) => new(MaxNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec512<T> Min(Vec512<T> a, Vec512<T> b) => new(MinNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec512<T> Abs(Vec512<T> a) => new(Vector512.Abs(a.v));
    [MethodImpl(Inline)] public static Vec512<T> Sqrt(Vec512<T> a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(Inline)] public static Vec512<T> Greater(Vec512<T> a, Vec512<T> b) => new(GreaterThan(a.v, b.v));
    [MethodImpl(Inline)] public static Vec512<T> FromInteger(Vec512<T> a) => new(ConvertToSingle(a.v.AsInt32()).As<float, T>());
    [MethodImpl(Inline)] public static Vec512<T> ToExponent(Vec512<T> a) => new((a.v.AsInt32() << 23).As<int, T>());
    [MethodImpl(Inline)]
    public static uint GreaterBits(Vec512<T> a, Vec512<T> b) =>
        (uint)GreaterThan(a.v, b.v).ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static ulong SignBits(Vec512<T> a) => a.v.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static Vec512<T> Flip(Vec512<T> value, Vec512<T> signs) => new(Flip(value.v, signs.v));
    [MethodImpl(Inline)] public static T Sum(Vec512<T> a) => Vec256<T>.Sum(new(a.v.GetLower() + a.v.GetUpper()));

    [MethodImpl(Inline)]
    public static Complex Sum(Vec512<T> re, Vec512<T> im)
    {
        Vector512<double> a = re.v.AsDouble(), b = im.v.AsDouble();
        if (!Avx512F.IsSupported) return new(Vector512.Sum(a), Vector512.Sum(b));
        Vector512<double> pairs = Avx512F.UnpackLow(a, b) + Avx512F.UnpackHigh(a, b);
        return Vec256<T>.SumOfPairs(pairs.GetLower() + pairs.GetUpper());
    }

    [MethodImpl(Inline)]
    public static Vec512<T> Load(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector512<T>));
        return new(Vector512.Load(source));
    }

    [MethodImpl(Inline)]
    public void Store(T* target)
    {
        Bounds.CheckMemory(target, sizeof(Vector512<T>));
        v.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vec512<T> LoadPairs(T* source, nint step, out Vec512<T> seconds)
    {
        Vec256<T> low = Vec256<T>.LoadPairs(source, step, out Vec256<T> lowSeconds);
        Vec256<T> high = Vec256<T>.LoadPairs(source + 4 * step, step, out Vec256<T> highSeconds);
        seconds = new(Create(lowSeconds.Bare, highSeconds.Bare));
        return new(Create(low.Bare, high.Bare));
    }

    [MethodImpl(Inline)]
    public void Scatter(T* target, nint step)
    {
        new Vec256<T>(v.GetLower()).Scatter(target, step);
        new Vec256<T>(v.GetUpper()).Scatter(target + 4 * step, step);
    }

    [MethodImpl(Inline)]
    public static Vec512<T> LoadFloats(float* source)
    {
        Bounds.CheckMemory(source, Count * sizeof(float));
        return new(WidenLower(Vector256.Load(source).ToVector512Unsafe()).As<double, T>());
    }

    [MethodImpl(Inline)]
    public void StoreAsFloats(float* target)
    {
        Bounds.CheckMemory(target, Count * sizeof(float));
        if (Avx512F.IsSupported) Avx512F.ConvertToVector256Single(v.AsDouble()).Store(target);
        else Narrow(v.AsDouble(), v.AsDouble()).GetLower().Store(target);
    }

    [MethodImpl(Inline)]
    public static Vec512<T> Select(Vec512<T> mask, Vec512<T> whereSet, Vec512<T> elsewhere) =>
        new(ConditionalSelect(mask.v, whereSet.v, elsewhere.v));

    [MethodImpl(Inline)]
    public static Vec512<T> WherePositive(Vec512<T> test, Vec512<T> value) => new(GreaterThan(test.v, Vector512<T>.Zero) & value.v);

    [MethodImpl(Inline)]
    public static float Largest(Vec512<T> a) => Vec256<T>.Largest(new(Vector256.MaxNative(a.v.GetLower(), a.v.GetUpper())));

    [MethodImpl(Inline)]
    public static Vec512<T> Mantissa(Vec512<T> a, out Vec512<T> exponent)
    {
        // An integer in the lowest bits of 2^52 adds its own value to it.
        Vector512<double> x = a.v.AsDouble(), shifter = Create((double)(1L << 52));
        exponent = new((((x >>> 52) | shifter) - (shifter + Create(1023.0))).As<double, T>());
        return new((((x << 12) >>> 12) | Vector512<double>.One).As<double, T>());
    }

    [MethodImpl(Inline)]
    public static Vec512<T> Reverse(Vec512<T> a) => new(Shuffle(a.v.AsDouble(), Create(7, 6, 5, 4, 3, 2, 1, 0L)).As<double, T>());

    [MethodImpl(Inline)]
    public static Vec512<T> MulAdd(Vec512<T> a, Vec512<T> b, Vec512<T> c) => new(typeof(T) == typeof(double)
        ? MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
        : MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec512<T> MulSub(Vec512<T> a, Vec512<T> b, Vec512<T> c)
    {
        if (!Avx512F.IsSupported) return MulAdd(-a, b, c);
        return new(typeof(T) == typeof(double)
            ? Avx512F.FusedMultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
            : Avx512F.FusedMultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());
    }

    [MethodImpl(Inline)]
    public static void Accumulate(ref Vec512<T> sum, Vec512<T> a, Vec512<T> b)
    {
        // Not one assignment from a conditional: an address that is held across a branch keeps the sum out of its register.
        if (typeof(T) == typeof(double))
            Unsafe.As<Vec512<T>, Vector512<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), sum.v.AsDouble()).As<double, T>();
        else
            Unsafe.As<Vec512<T>, Vector512<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), sum.v.AsSingle()).As<float, T>();
    }

    [MethodImpl(Inline)]
    public static Vec512<T> Log(Vec512<T> a) => new(typeof(T) == typeof(double)
        ? Vector512.Log(a.v.AsDouble()).As<double, T>()
        : Vector512.Log(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec512<T> Exp(Vec512<T> a) => new(typeof(T) == typeof(double)
        ? Vector512.Exp(a.v.AsDouble()).As<double, T>()
        : Vector512.Exp(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec512<T> Round(Vec512<T> a) => new(typeof(T) == typeof(double)
        ? Vector512.Round(a.v.AsDouble()).As<double, T>()
        : Vector512.Round(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec512<T> LoadSigns(byte* bits)
    {
        Bounds.CheckMemory(bits, Count);
        Vector512<ushort> widened = Vector256.WidenLower(Vector128.Load(bits).ToVector256Unsafe()).ToVector512Unsafe();
        return new((WidenLower(widened) << 31).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static void LoadPairs(float* pairs, out Vec512<T> firsts, out Vec512<T> seconds)
    {
        Vector512<ulong> low = Vec512<ulong>.Load((ulong*)pairs).v, high = Vec512<ulong>.Load((ulong*)(pairs + Count)).v;
        firsts = new(Narrow(low, high).As<uint, T>());
        seconds = new(Narrow(low >>> 32, high >>> 32).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static Vec512<T> Quantize(float* source, float scale, float limit) => new(typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector512<short>.Count, scale, limit)).As<sbyte, T>());

    [MethodImpl(Inline)]
    private static Vector512<short> ToShorts(float* source, float scale, float limit) =>
        Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector512<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector512<int> ToIntegers(float* source, float scale, float limit)
    {
        Vector512<float> clipped = ClampNative(Vec512<float>.Load(source).v * scale, Create(-limit), Create(limit));
        return ConvertToInt32Native(Vector512.Round(clipped));
    }

    [MethodImpl(Inline)] public static Vector512<T> Xor(Vector512<T> a, Vector512<T> b) => a ^ b;
    [MethodImpl(Inline)] public static Vector512<T> Magnitude(Vector512<T> a) => Vector512.Abs(a);
    [MethodImpl(Inline)] public static Vector512<T> AddSaturate(Vector512<T> a, Vector512<T> b) => Vector512.AddSaturate(a, b);
    [MethodImpl(Inline)] public static Vector512<T> SubtractSaturate(Vector512<T> a, Vector512<T> b) => Vector512.SubtractSaturate(a, b);

    [MethodImpl(Inline)]
    public static Vector512<T> LoadBare(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector512<T>));
        return Vector512.Load(source);
    }

    [MethodImpl(Inline)]
    public static void StoreBare(T* target, Vector512<T> value)
    {
        Bounds.CheckMemory(target, sizeof(Vector512<T>));
        value.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vector512<T> ThreeQuarters(Vector512<T> a) => Avx512BW.IsSupported && typeof(T) == typeof(short)
        ? Avx512BW.MultiplyHighRoundScale(a.AsInt16(), Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector512<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector512<T> MinMagnitude(Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(short)
        ? Vector512.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector512.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> Flip(Vector512<T> value, Vector512<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Create(-0f).As<float, T>());
        return ConditionalSelect(IsNegative(signs), -value, value);
    }
}
