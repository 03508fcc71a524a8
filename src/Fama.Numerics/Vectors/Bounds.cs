using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>The checks of a build with <c>-p:CheckBounds=true</c>. Any other build leaves out every call to them.</summary>
/// <remarks>
/// A view checks an index against its length. A pointer has none, so buffers and the planes of a matrix are fenced with
/// guard bytes instead, and a vector load or store fails when it finds a guard where it is about to read or write.
/// </remarks>
internal static unsafe class Bounds
{
    private const string Symbol = "CHECK_BOUNDS";

#if CHECK_BOUNDS
    /// <summary>The length of a guard. It is 0 in a build without checks.</summary>
    public const int GuardBytes = Simd.MaxBytes;
#else
    /// <summary>The length of a guard. It is 0 in a build without checks.</summary>
    public const int GuardBytes = 0;
#endif

    // Eight of these make a double of −1e115, which no gain, variance or symbol reaches.
    private const byte GuardByte = 0xD7;
    private const ulong GuardWord = GuardByte * 0x0101_0101_0101_0101UL;

    /// <summary>Fails unless <paramref name="count"/> entries from <paramref name="first"/> on lie within a length.</summary>
    [Conditional(Symbol)]
    [MethodImpl(Simd.Inline)]
    public static void CheckRange(long first, long count, long length)
    {
        if (first < 0 || count < 0 || first + count > length) Fail(first, count, length);
    }

    /// <summary>Fails if the first or the last eight of these bytes are part of a guard.</summary>
    [Conditional(Symbol)]
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void CheckMemory(void* start, int bytes)
    {
        ulong first = Unsafe.ReadUnaligned<ulong>(start);
        ulong last = Unsafe.ReadUnaligned<ulong>((byte*)start + Math.Max(bytes - sizeof(ulong), 0));
        if (first == GuardWord || last == GuardWord)
            throw new OutOfBoundsException($"A load or store of {bytes} bytes reached outside its row or buffer.");
    }

    [Conditional(Symbol)]
    public static void PlaceGuard(void* start) => new Span<byte>(start, GuardBytes).Fill(GuardByte);

    /// <summary>Turns a guard into zeros, and fails if something has written over it.</summary>
    [Conditional(Symbol)]
    public static void LiftGuard(void* start)
    {
        var guard = new Span<byte>(start, GuardBytes);
        bool damaged = guard.ContainsAnyExcept(GuardByte);
        guard.Clear();
        if (damaged) throw new OutOfBoundsException("Something wrote beyond the end of a row or buffer.");
    }

    private static void Fail(long first, long count, long length) =>
        throw new OutOfBoundsException($"{count} entries from index {first} on lie outside a view of {length}, padding included.");
}

/// <summary>A fault in Fama that a check of <see cref="Bounds"/> found.</summary>
internal sealed class OutOfBoundsException(string message) : InvalidOperationException(message);
