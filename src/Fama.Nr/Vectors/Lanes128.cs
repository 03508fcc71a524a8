using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Nr.Vectors;

/// <summary>128-bit vectors: SSE and Arm.</summary>
internal readonly unsafe struct Lanes128<T> : ILanes<Vector128<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector128<T>.Count;

    public static Vector128<T> Create(T value) => Vector128.Create(value);

    public static Vector128<T> Load(T* source) => Vector128.Load(source);

    public static void Store(T* destination, Vector128<T> value) => value.Store(destination);

    public static Vector128<T> Add(Vector128<T> a, Vector128<T> b) => Vector128.AddSaturate(a, b);

    public static Vector128<T> Subtract(Vector128<T> a, Vector128<T> b) => Vector128.SubtractSaturate(a, b);

    public static Vector128<T> Multiply(Vector128<T> a, Vector128<T> b) => a * b;

    public static Vector128<T> Divide(Vector128<T> a, Vector128<T> b) => a / b;

    public static Vector128<T> Min(Vector128<T> a, Vector128<T> b) => Vector128.MinNative(a, b);

    public static Vector128<T> Max(Vector128<T> a, Vector128<T> b) => Vector128.MaxNative(a, b);

    public static Vector128<T> Xor(Vector128<T> a, Vector128<T> b) => a ^ b;

    public static Vector128<T> And(Vector128<T> a, Vector128<T> b) => a & b;

    public static Vector128<T> Abs(Vector128<T> a) => Vector128.Abs(a);

    public static ulong SignBits(Vector128<T> a) => a.ExtractMostSignificantBits();

    public static Vector128<T> SquareRoot(Vector128<T> a) => Vector128.Sqrt(a);

    public static Vector128<T> Bits(int pattern) => Vector128.Create(pattern).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> FromInteger(Vector128<T> a) => Vector128.ConvertToSingle(a.AsInt32()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> ToExponent(Vector128<T> a) => (a.AsInt32() << 23).As<int, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> MultiplyAdd(Vector128<T> a, Vector128<T> b, Vector128<T> c) =>
        Vector128.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> ThreeQuarters(Vector128<T> a) => Ssse3.IsSupported && typeof(T) == typeof(short)
        ? Ssse3.MultiplyHighRoundScale(a.AsInt16(), Vector128.Create((short)(3 << 13))).As<short, T>()
        : a - ((a + Vector128<T>.One) >> 2);

    [MethodImpl(Inline)]
    public static Vector128<T> MinMagnitude(Vector128<T> a, Vector128<T> b) => typeof(T) == typeof(short)
        ? Vector128.Min(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : Vector128.Min(a.AsByte(), b.AsByte()).As<byte, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> Flip(Vector128<T> value, Vector128<T> signs)
    {
        if (typeof(T) == typeof(float))
            return value ^ (signs & Vector128.Create(-0f).As<float, T>());

        // The sign instruction gives zero for a zero, hence the low bit.
        if (Ssse3.IsSupported && typeof(T) == typeof(short))
            return Ssse3.Sign(value.AsInt16(), (signs | Vector128<T>.One).AsInt16()).As<short, T>();
        if (Ssse3.IsSupported)
            return Ssse3.Sign(value.AsSByte(), (signs | Vector128<T>.One).AsSByte()).As<sbyte, T>();
        return Vector128.ConditionalSelect(Vector128.IsNegative(signs), -value, value);
    }

    [MethodImpl(Inline)]
    public static Vector128<T> LoadSigns(byte* bits) =>
        (Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(*(uint*)bits).AsByte())) << 31).As<uint, T>();

    [MethodImpl(Inline)]
    public static Vector128<T> Quantize(float* source, float scale, float limit) => typeof(T) == typeof(short)
        ? ToShorts(source, scale, limit).As<short, T>()
        : Vector128.Narrow(ToShorts(source, scale, limit), ToShorts(source + Vector128<short>.Count, scale, limit)).As<sbyte, T>();

    [MethodImpl(Inline)]
    private static Vector128<short> ToShorts(float* source, float scale, float limit) =>
        Vector128.Narrow(ToIntegers(source, scale, limit), ToIntegers(source + Vector128<int>.Count, scale, limit));

    [MethodImpl(Inline)]
    private static Vector128<int> ToIntegers(float* source, float scale, float limit) => Vector128.ConvertToInt32Native(
        Vector128.Round(Vector128.ClampNative(Vector128.Load(source) * scale, Vector128.Create(-limit), Vector128.Create(limit))));
}
