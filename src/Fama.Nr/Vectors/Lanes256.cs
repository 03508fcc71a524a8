using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Nr.Vectors;

/// <summary>256-bit vectors: AVX2.</summary>
internal readonly unsafe struct Lanes256<T> : ILanes<Vector256<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector256<T>.Count;

    public static Vector256<T> Create(T value) => Vector256.Create(value);

    public static Vector256<T> Load(T* source) => Vector256.Load(source);

    public static void Store(T* destination, Vector256<T> value) => value.Store(destination);

    public static Vector256<T> Add(Vector256<T> a, Vector256<T> b) => Vector256.AddSaturate(a, b);

    public static Vector256<T> Subtract(Vector256<T> a, Vector256<T> b) => Vector256.SubtractSaturate(a, b);

    public static Vector256<T> Multiply(Vector256<T> a, Vector256<T> b) => a * b;

    public static Vector256<T> Divide(Vector256<T> a, Vector256<T> b) => a / b;

    public static Vector256<T> Min(Vector256<T> a, Vector256<T> b) => Vector256.MinNative(a, b);

    public static Vector256<T> Max(Vector256<T> a, Vector256<T> b) => Vector256.MaxNative(a, b);

    public static Vector256<T> Xor(Vector256<T> a, Vector256<T> b) => a ^ b;

    public static Vector256<T> And(Vector256<T> a, Vector256<T> b) => a & b;

    public static Vector256<T> Abs(Vector256<T> a) => Vector256.Abs(a);

    public static ulong SignBits(Vector256<T> a) => a.ExtractMostSignificantBits();

    public static Vector256<T> SquareRoot(Vector256<T> a) => Vector256.Sqrt(a);

    public static Vector256<T> Bits(int pattern) => Vector256.Create(pattern).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> FromInteger(Vector256<T> a) => Vector256.ConvertToSingle(a.AsInt32()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> ToExponent(Vector256<T> a) => (a.AsInt32() << 23).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> MultiplyAdd(Vector256<T> a, Vector256<T> b, Vector256<T> c) =>
        Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> ThreeQuarters(Vector256<T> a) => Avx2.IsSupported && typeof(T) == typeof(short)
        ? Avx2.MultiplyHighRoundScale(a.AsInt16(), Vector256.Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector256<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector256<T> MinMagnitude(Vector256<T> a, Vector256<T> b) => typeof(T) == typeof(short)
        ? Vector256.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector256.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> Flip(Vector256<T> value, Vector256<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Vector256.Create(-0f).As<float, T>());

        // The sign instruction gives zero for a zero, hence the low bit.
        if (Avx2.IsSupported && typeof(T) == typeof(short))
            return Avx2.Sign(value.AsInt16(), (signs | Vector256<T>.One).AsInt16()).As<short, T>();
        if (Avx2.IsSupported)
            return Avx2.Sign(value.AsSByte(), (signs | Vector256<T>.One).AsSByte()).As<sbyte, T>();
        return Vector256.ConditionalSelect(Vector256.IsNegative(signs), -value, value);
    }

    [MethodImpl(Inline)]
    public static Vector256<T> LoadSigns(byte* bits) =>
        (Vector256.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(*(ulong*)bits).AsByte()).ToVector256Unsafe()) << 31).As<uint, T>();

    [MethodImpl(Inline)]
    public static Vector256<T> Quantize(float* source, float scale, float limit) => typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Vector256.Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector256<short>.Count, scale, limit)).As<sbyte, T>();

    [MethodImpl(Inline)]
    private static Vector256<short> ToShorts(float* source, float scale, float limit) =>
        Vector256.Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector256<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector256<int> ToIntegers(float* source, float scale, float limit) => Vector256.ConvertToInt32Native(
        Vector256.Round(Vector256.ClampNative(Vector256.Load(source) * scale, Vector256.Create(-limit), Vector256.Create(limit))));
}
