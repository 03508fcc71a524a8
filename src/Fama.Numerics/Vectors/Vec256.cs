using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector256;
using static Fama.Numerics.Simd;

namespace Fama.Numerics;

/// <summary>A register of 256 bits: AVX2. The compiler settles each test of <typeparamref name="T"/> at no cost.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Vec256<T>(Vector256<T> value) : IBitVec<Vec256<T>, T>, IBareVec<Vector256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> v = value;

    public Vector256<T> Bare { [MethodImpl(Inline)] get => v; }

    public static int Count { [MethodImpl(Inline)] get => Vector256<T>.Count; }
    public static Vec256<T> Lanes { [MethodImpl(Inline)] get => new(Vector256<T>.Indices); }

    [MethodImpl(Inline)] public static Vec256<T> All(T value) => new(Create(value));
    [MethodImpl(Inline)] public static Vec256<T> Pattern(int bits) => new(Create(bits).As<int, T>());
    [MethodImpl(Inline)] public static Vec256<T> operator +(Vec256<T> a, Vec256<T> b) => new(a.v + b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator -(Vec256<T> a, Vec256<T> b) => new(a.v - b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator -(Vec256<T> a) => new(-a.v);
    [MethodImpl(Inline)] public static Vec256<T> operator *(Vec256<T> a, Vec256<T> b) => new(a.v * b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator /(Vec256<T> a, Vec256<T> b) => new(a.v / b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator ^(Vec256<T> a, Vec256<T> b) => new(a.v ^ b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator &(Vec256<T> a, Vec256<T> b) => new(a.v & b.v);
    [MethodImpl(Inline)] public static Vec256<T> operator <<(Vec256<T> a, int bits) => new(a.v << bits);
    [MethodImpl(Inline)] public static Vec256<T> operator >>>(Vec256<T> a, int bits) => new(a.v >>> bits);
    [MethodImpl(Inline)] public static Vec256<T> Max(Vec256<T> a, Vec256<T> b) => new(MaxNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec256<T> Min(Vec256<T> a, Vec256<T> b) => new(MinNative(a.v, b.v));
    [MethodImpl(Inline)] public static Vec256<T> Abs(Vec256<T> a) => new(Vector256.Abs(a.v));
    [MethodImpl(Inline)] public static Vec256<T> Sqrt(Vec256<T> a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(Inline)] public static Vec256<T> Greater(Vec256<T> a, Vec256<T> b) => new(GreaterThan(a.v, b.v));
    [MethodImpl(Inline)] public static Vec256<T> FromInteger(Vec256<T> a) => new(ConvertToSingle(a.v.AsInt32()).As<float, T>());
    [MethodImpl(Inline)] public static Vec256<T> ToExponent(Vec256<T> a) => new((a.v.AsInt32() << 23).As<int, T>());
    [MethodImpl(Inline)] public static uint GreaterBits(Vec256<T> a, Vec256<T> b) => GreaterThan(a.v, b.v).ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static ulong SignBits(Vec256<T> a) => a.v.ExtractMostSignificantBits();
    [MethodImpl(Inline)] public static Vec256<T> Flip(Vec256<T> value, Vec256<T> signs) => new(Flip(value.v, signs.v));
    [MethodImpl(Inline)] public static T Sum(Vec256<T> a) => Vector128.Sum(a.v.GetLower() + a.v.GetUpper());

    [MethodImpl(Inline)]
    public static Complex Sum(Vec256<T> re, Vec256<T> im)
    {
        Vector256<double> a = re.v.AsDouble(), b = im.v.AsDouble();
        return Avx.IsSupported ? SumOfPairs(Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b)) : new(Vector256.Sum(a), Vector256.Sum(b));
    }

    /// <summary>The sum of two complex numbers that lie side by side.</summary>
    [MethodImpl(Inline)]
    public static Complex SumOfPairs(Vector256<double> pairs)
    {
        Vector128<double> sum = pairs.GetLower() + pairs.GetUpper();
        return new(sum[0], sum[1]);
    }

    [MethodImpl(Inline)]
    public static Vec256<T> Load(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector256<T>));
        return new(Vector256.Load(source));
    }

    [MethodImpl(Inline)]
    public void Store(T* target)
    {
        Bounds.CheckMemory(target, sizeof(Vector256<T>));
        v.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vec256<T> LoadPairs(T* source, nint step, out Vec256<T> seconds)
    {
        Vector256<double> even = Create(Vector128.Load(source), Vector128.Load(source + 2 * step)).AsDouble();
        Vector256<double> odd = Create(Vector128.Load(source + step), Vector128.Load(source + 3 * step)).AsDouble();
        seconds = new((Avx.IsSupported ? Avx.UnpackHigh(even, odd) : Create(even[1], odd[1], even[3], odd[3])).As<double, T>());
        return new((Avx.IsSupported ? Avx.UnpackLow(even, odd) : Create(even[0], odd[0], even[2], odd[2])).As<double, T>());
    }

    [MethodImpl(Inline)]
    public void Scatter(T* target, nint step)
    {
        new Vec128<T>(v.GetLower()).Scatter(target, step);
        new Vec128<T>(v.GetUpper()).Scatter(target + 2 * step, step);
    }

    [MethodImpl(Inline)]
    public static Vec256<T> LoadFloats(float* source)
    {
        Bounds.CheckMemory(source, Count * sizeof(float));
        return new(WidenLower(Vector128.Load(source).ToVector256Unsafe()).As<double, T>());
    }

    [MethodImpl(Inline)]
    public void StoreAsFloats(float* target)
    {
        Bounds.CheckMemory(target, Count * sizeof(float));
        if (Avx.IsSupported) Avx.ConvertToVector128Single(v.AsDouble()).Store(target);
        else Narrow(v.AsDouble(), v.AsDouble()).GetLower().Store(target);
    }

    [MethodImpl(Inline)]
    public static Vec256<T> Select(Vec256<T> mask, Vec256<T> whereSet, Vec256<T> elsewhere) =>
        new(ConditionalSelect(mask.v, whereSet.v, elsewhere.v));

    [MethodImpl(Inline)]
    public static Vec256<T> WherePositive(Vec256<T> test, Vec256<T> value) => new(GreaterThan(test.v, Vector256<T>.Zero) & value.v);

    [MethodImpl(Inline)]
    public static float Largest(Vec256<T> a) => Vec128<T>.Largest(new(Vector128.MaxNative(a.v.GetLower(), a.v.GetUpper())));

    [MethodImpl(Inline)]
    public static Vec256<T> Mantissa(Vec256<T> a, out Vec256<T> exponent)
    {
        // An integer in the lowest bits of 2^52 adds its own value to it.
        Vector256<double> x = a.v.AsDouble(), shifter = Create((double)(1L << 52));
        exponent = new((((x >>> 52) | shifter) - (shifter + Create(1023.0))).As<double, T>());
        return new((((x << 12) >>> 12) | Vector256<double>.One).As<double, T>());
    }

    [MethodImpl(Inline)]
    public static Vec256<T> Reverse(Vec256<T> a) => new(Shuffle(a.v.AsDouble(), Create(3, 2, 1, 0L)).As<double, T>());

    [MethodImpl(Inline)]
    public static Vec256<T> MulAdd(Vec256<T> a, Vec256<T> b, Vec256<T> c) => new(typeof(T) == typeof(double)
        ? MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
        : MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec256<T> MulSub(Vec256<T> a, Vec256<T> b, Vec256<T> c)
    {
        if (!Fma.IsSupported) return MulAdd(-a, b, c);
        return new(typeof(T) == typeof(double)
            ? Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>()
            : Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>());
    }

    [MethodImpl(Inline)]
    public static void Accumulate(ref Vec256<T> sum, Vec256<T> a, Vec256<T> b)
    {
        // Not one assignment from a conditional: an address that is held across a branch keeps the sum out of its register.
        if (typeof(T) == typeof(double))
            Unsafe.As<Vec256<T>, Vector256<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), sum.v.AsDouble()).As<double, T>();
        else
            Unsafe.As<Vec256<T>, Vector256<T>>(ref sum) =
                MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), sum.v.AsSingle()).As<float, T>();
    }

    [MethodImpl(Inline)]
    public static Vec256<T> Log(Vec256<T> a) => new(typeof(T) == typeof(double)
        ? Vector256.Log(a.v.AsDouble()).As<double, T>()
        : Vector256.Log(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec256<T> Exp(Vec256<T> a) => new(typeof(T) == typeof(double)
        ? Vector256.Exp(a.v.AsDouble()).As<double, T>()
        : Vector256.Exp(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec256<T> Round(Vec256<T> a) => new(typeof(T) == typeof(double)
        ? Vector256.Round(a.v.AsDouble()).As<double, T>()
        : Vector256.Round(a.v.AsSingle()).As<float, T>());

    [MethodImpl(Inline)]
    public static Vec256<T> LoadSigns(byte* bits)
    {
        Bounds.CheckMemory(bits, Count);
        Vector256<ushort> widened = Vector128.WidenLower(Vector128.CreateScalar(*(ulong*)bits).AsByte()).ToVector256Unsafe();
        return new((WidenLower(widened) << 31).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static void LoadPairs(float* pairs, out Vec256<T> firsts, out Vec256<T> seconds)
    {
        Vector256<ulong> low = Vec256<ulong>.Load((ulong*)pairs).v, high = Vec256<ulong>.Load((ulong*)(pairs + Count)).v;
        firsts = new(Narrow(low, high).As<uint, T>());
        seconds = new(Narrow(low >>> 32, high >>> 32).As<uint, T>());
    }

    [MethodImpl(Inline)]
    public static Vec256<T> Quantize(float* source, float scale, float limit) => new(typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector256<short>.Count, scale, limit)).As<sbyte, T>());

    [MethodImpl(Inline)]
    private static Vector256<short> ToShorts(float* source, float scale, float limit) =>
        Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector256<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector256<int> ToIntegers(float* source, float scale, float limit)
    {
        Vector256<float> clipped = ClampNative(Vec256<float>.Load(source).v * scale, Create(-limit), Create(limit));
        return ConvertToInt32Native(Vector256.Round(clipped));
    }

    [MethodImpl(Inline)] public static Vector256<T> Xor(Vector256<T> a, Vector256<T> b) => a ^ b;
    [MethodImpl(Inline)] public static Vector256<T> Magnitude(Vector256<T> a) => Vector256.Abs(a);
    [MethodImpl(Inline)] public static Vector256<T> AddSaturate(Vector256<T> a, Vector256<T> b) => Vector256.AddSaturate(a, b);
    [MethodImpl(Inline)] public static Vector256<T> SubtractSaturate(Vector256<T> a, Vector256<T> b) => Vector256.SubtractSaturate(a, b);

    [MethodImpl(Inline)]
    public static Vector256<T> LoadBare(T* source)
    {
        Bounds.CheckMemory(source, sizeof(Vector256<T>));
        return Vector256.Load(source);
    }

    [MethodImpl(Inline)]
    public static void StoreBare(T* target, Vector256<T> value)
    {
        Bounds.CheckMemory(target, sizeof(Vector256<T>));
        value.Store(target);
    }

    [MethodImpl(Inline)]
    public static Vector256<T> ThreeQuarters(Vector256<T> a) => Avx2.IsSupported && typeof(T) == typeof(short)
        ? Avx2.MultiplyHighRoundScale(a.AsInt16(), Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector256<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector256<T> MinMagnitude(Vector256<T> a, Vector256<T> b) => typeof(T) == typeof(short)
        ? Vector256.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector256.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> Flip(Vector256<T> value, Vector256<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Create(-0f).As<float, T>());

        // The sign instruction gives zero for a zero, hence the low bit.
        if (Avx2.IsSupported && typeof(T) == typeof(short))
            return Avx2.Sign(value.AsInt16(), (signs | Vector256<T>.One).AsInt16()).As<short, T>();
        if (Avx2.IsSupported)
            return Avx2.Sign(value.AsSByte(), (signs | Vector256<T>.One).AsSByte()).As<sbyte, T>();
        return ConditionalSelect(IsNegative(signs), -value, value);
    }
}
