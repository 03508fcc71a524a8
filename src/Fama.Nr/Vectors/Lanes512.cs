using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Nr.Vectors;

/// <summary>512-bit vectors: AVX-512.</summary>
internal readonly unsafe struct Lanes512<T> : ILanes<Vector512<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector512<T>.Count;

    public static Vector512<T> Create(T value) => Vector512.Create(value);

    public static Vector512<T> Load(T* source) => Vector512.Load(source);

    public static void Store(T* destination, Vector512<T> value) => value.Store(destination);

    public static Vector512<T> Add(Vector512<T> a, Vector512<T> b) => Vector512.AddSaturate(a, b);

    public static Vector512<T> Subtract(Vector512<T> a, Vector512<T> b) => Vector512.SubtractSaturate(a, b);

    public static Vector512<T> Multiply(Vector512<T> a, Vector512<T> b) => a * b;

    public static Vector512<T> Divide(Vector512<T> a, Vector512<T> b) => a / b;

    public static Vector512<T> Min(Vector512<T> a, Vector512<T> b) => Vector512.MinNative(a, b);

    public static Vector512<T> Max(Vector512<T> a, Vector512<T> b) => Vector512.MaxNative(a, b);

    public static Vector512<T> Xor(Vector512<T> a, Vector512<T> b) => a ^ b;

    public static Vector512<T> And(Vector512<T> a, Vector512<T> b) => a & b;

    public static Vector512<T> Abs(Vector512<T> a) => Vector512.Abs(a);

    public static ulong SignBits(Vector512<T> a) => a.ExtractMostSignificantBits();

    public static Vector512<T> SquareRoot(Vector512<T> a) => Vector512.Sqrt(a);

    public static Vector512<T> Bits(int pattern) => Vector512.Create(pattern).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> FromInteger(Vector512<T> a) => Vector512.ConvertToSingle(a.AsInt32()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> ToExponent(Vector512<T> a) => (a.AsInt32() << 23).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> MultiplyAdd(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> ThreeQuarters(Vector512<T> a) => Avx512BW.IsSupported && typeof(T) == typeof(short)
        ? Avx512BW.MultiplyHighRoundScale(a.AsInt16(), Vector512.Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector512<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector512<T> MinMagnitude(Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(short)
        ? Vector512.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector512.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> Flip(Vector512<T> value, Vector512<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Vector512.Create(-0f).As<float, T>());
        return Vector512.ConditionalSelect(Vector512.IsNegative(signs), -value, value);
    }

    [MethodImpl(Inline)]
    public static Vector512<T> LoadSigns(byte* bits) =>
        (Vector512.WidenLower(Vector256.WidenLower(Vector128.Load(bits).ToVector256Unsafe()).ToVector512Unsafe()) << 31).As<uint, T>();

    [MethodImpl(Inline)]
    public static Vector512<T> Quantize(float* source, float scale, float limit) => typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Vector512.Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector512<short>.Count, scale, limit)).As<sbyte, T>();

    [MethodImpl(Inline)]
    private static Vector512<short> ToShorts(float* source, float scale, float limit) =>
        Vector512.Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector512<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector512<int> ToIntegers(float* source, float scale, float limit) => Vector512.ConvertToInt32Native(
        Vector512.Round(Vector512.ClampNative(Vector512.Load(source) * scale, Vector512.Create(-limit), Vector512.Create(limit))));
}
