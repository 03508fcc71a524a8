using Fama.Numerics;

namespace Fama.Nr.Transport;

/// <summary>One value for each coded bit, with bit i of symbol j at place j of plane i.</summary>
/// <remarks>
/// The bit interleaver (TS 38.212 clause 5.4.2.2) writes a code block into Qm rows and reads it by columns. The planes
/// are those rows, so rate matching copies whole runs, the modem works on whole vectors, and nothing is ever permuted.
/// </remarks>
internal sealed class BitPlanes<T>
    where T : unmanaged
{
    public BitPlanes(int planes, int symbols)
    {
        Planes = planes;
        Symbols = symbols;
        Stride = Simd.PadAnyType(symbols);
        All = new AlignedBuffer<T>(planes * Stride).Row;
    }

    public int Planes { get; }

    public int Symbols { get; }

    /// <summary>The distance between planes.</summary>
    public int Stride { get; }

    /// <summary>One plane after another.</summary>
    public Row<T> All { get; }

    public Span<T> this[int plane] => All.Span.Slice(plane * Stride, Symbols);
}
