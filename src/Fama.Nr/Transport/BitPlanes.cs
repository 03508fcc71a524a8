using Fama.Nr.Vectors;

namespace Fama.Nr.Transport;

/// <summary>One value for each coded bit, with bit i of symbol j at place j of plane i.</summary>
/// <remarks>
/// The bit interleaver (TS 38.212 clause 5.4.2.2) writes a code block into Qm rows and reads it by columns. The planes
/// are those rows, so rate matching copies whole runs, the modem works on whole vectors, and nothing is ever permuted.
/// </remarks>
internal sealed unsafe class BitPlanes<T>
    where T : unmanaged
{
    private readonly AlignedBuffer<T> values;

    public BitPlanes(int planes, int symbols)
    {
        Planes = planes;
        Symbols = symbols;
        Stride = VectorWidth.Pad(symbols);
        values = new AlignedBuffer<T>(planes * Stride);
    }

    public int Planes { get; }

    public int Symbols { get; }

    /// <summary>The distance between planes.</summary>
    public int Stride { get; }

    public T* Pointer => values.Pointer;

    public Span<T> this[int plane] => values.Span.Slice(plane * Stride, Symbols);
}
