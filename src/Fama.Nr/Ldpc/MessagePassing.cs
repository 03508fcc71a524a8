using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>The iterations of a decoder, for one vector width, number type and check rule.</summary>
internal sealed unsafe class MessagePassing<TVec, TBare, T, TRule> : LdpcDecoder
    where TVec : unmanaged, IBitVec<TVec, T>, IBareVec<TBare, T>
    where TBare : unmanaged
    where T : unmanaged, INumber<T>
    where TRule : ICheckRule<TBare>
{
    private readonly LdpcCode code;
    private readonly Quantization quantization;
    private readonly DecoderLayout layout;
    private readonly Row<float> llrs;
    private readonly Row<T> memory;
    private readonly Row<T> scratch;
    private readonly Row<T> decisions;

    public MessagePassing(LdpcCode code, int[] rows, Quantization quantization)
    {
        this.code = code;
        this.quantization = quantization;
        layout = new DecoderLayout(code, rows, TRule.Layered, TVec.Count, sizeof(T));
        llrs = WithPadding<float>(layout.ChannelLength);
        memory = WithPadding<T>(layout.Length);
        scratch = WithPadding<T>(3 * layout.Rows.Max(row => row.Degree) * TVec.Count);
        decisions = WithPadding<T>(Simd.PadAnyType(code.SystematicBits));
        memory.Span.Slice(layout.Certain, DecoderLayout.RingLength(sizeof(T))).Fill(T.CreateChecked(quantization.Limit));
    }

    public override Span<float> Llrs => llrs.Span;

    public override bool Decode(int maxIterations, Crc crc, Span<byte> message, out int iterations)
    {
        // The steps below work through pointers, and this block keeps their memory alive.
        fixed (T* keptMemory = memory, keptScratch = scratch, keptDecisions = decisions)
        fixed (float* keptLlrs = llrs)
        {
            Start();
            bool decoded = false;
            for (iterations = 0; iterations < maxIterations && !decoded;)
            {
                UpdateChecks();
                if (!TRule.Layered)
                    UpdateTotals();

                // A 16-bit CRC alone, tried at every iteration, would stop on a wrong word often enough to make a floor.
                decoded = (++iterations == maxIterations || CoreHolds()) && Decide(message) && crc.Passes(message);
            }

            return decoded;
        }
    }

    // One step reads a float for each lane of integers, and another reads 64 decisions at a time.
    private static Row<TEntry> WithPadding<TEntry>(int length)
        where TEntry : unmanaged => new AlignedBuffer<TEntry>(Simd.PadAnyType(length)).Row.Slice(0, length);

    [MethodImpl(Simd.Inline)]
    private static void CloseRing(T* ring, nint z) => TVec.Load(ring).Store(ring + z);

    [MethodImpl(Simd.Hot)]
    private void Start()
    {
        T* channel = memory;
        float* input = llrs;
        int z = code.LiftingSize, length = layout.ChannelLength;
        float limit = quantization.Limit;
        if (typeof(T) == typeof(float))
        {
            TVec high = TVec.All(T.CreateChecked(limit)), low = -high;
            for (nint i = 0; i < length; i += TVec.Count)
                TVec.Min(TVec.Max(TVec.Load((T*)input + i), low), high).Store(channel + i);
        }
        else
        {
            float scale = quantization.Scale(llrs.Span, code.MessageBits);
            for (nint i = 0; i < length; i += TVec.Count)
                TVec.Quantize(input + i, scale, limit).Store(channel + i);
        }

        var all = memory.Span;
        all[code.MessageBits..code.SystematicBits].Fill(T.CreateChecked(limit));
        all[layout.Messages..].Clear();
        for (int column = 0; column < layout.Homes.Length; column++)
        {
            var home = layout.Homes[column];
            Rotate(all.Slice(column * z, z), home.Shift, all[home.Start..]);
            CloseRing(channel + home.Start, z);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void UpdateChecks()
    {
        nint z = code.LiftingSize, vectors = (z + TVec.Count - 1) / TVec.Count;
        T* all = memory;
        fixed (int* reads = layout.CheckReads, writes = layout.Writes)
        {
            var row = new RowPlaces<T> { Memory = all, Messages = all + layout.Messages, Reads = reads, Writes = writes, LiftingSize = z };
            foreach (var (degree, extension) in layout.Rows)
            {
                row.Degree = degree;
                row.Extension = all + extension;
                CheckRow<TVec, TBare, T, TRule>.Update(row, (TBare*)(T*)scratch);
                int* written = row.Writes;
                for (nint edge = 0; edge < degree; edge++)
                    CloseRing(all + written[edge], z);
                row.Messages += degree * (TRule.Layered ? vectors * TVec.Count : DecoderLayout.RingLength(sizeof(T)));
                row.Reads += degree * vectors;
                row.Writes += degree;
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void UpdateTotals()
    {
        nint z = code.LiftingSize;
        T* all = memory;
        fixed (int* firstRead = layout.SumReads)
        {
            int* reads = firstRead;
            for (int column = 0; column < layout.Homes.Length; column++)
            {
                T* channel = all + column * z, totals = all + layout.Homes[column].Start;
                nint degree = layout.ColumnDegrees[column];
                for (nint i = 0; i < z; i += TVec.Count)
                {
                    var total = TVec.LoadBare(channel + i);
                    if ((degree & 1) != 0)
                        total = TVec.AddSaturate(total, TVec.LoadBare(all + *reads++));
                    for (int* end = reads + (degree & ~1); reads < end; reads += 2)
                        total = TVec.AddSaturate(TVec.AddSaturate(total, TVec.LoadBare(all + reads[0])), TVec.LoadBare(all + reads[1]));
                    TVec.StoreBare(totals + i, total);
                }

                CloseRing(totals, z);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private bool CoreHolds()
    {
        T* all = memory;
        ReadOnlySpan<int> reads = layout.CoreReads;
        foreach (var (degree, _) in layout.Rows.AsSpan(0, BaseGraph.CoreRows))
        {
            for (int left = code.LiftingSize; left > 0; left -= TVec.Count, reads = reads[degree..])
            {
                TVec parity = default;
                foreach (int read in reads[..degree])
                    parity ^= TVec.Load(all + read);
                if (TVec.SignBits(parity) << (64 - Math.Min(left, TVec.Count)) != 0)
                    return false;
            }
        }

        return true;
    }

    // False if a bit is undecided. Otherwise LLRs of zero would give the zero word, which passes every check.
    [MethodImpl(Simd.Hot)]
    private bool Decide(Span<byte> message)
    {
        int z = code.LiftingSize;
        for (int column = 0; column < code.Graph.SystematicColumns; column++)
        {
            var home = layout.Homes[column];
            Rotate(memory.Span.Slice(home.Start, z), z - home.Shift, decisions.Span[(column * z)..]);
        }

        Span<byte> last = stackalloc byte[8];
        for (int i = 0; i < message.Length; i += 8)
        {
            ulong bits = 0;
            for (int lane = 0; lane < 64; lane += TVec.Count)
                bits |= TVec.SignBits(TVec.Load(decisions + (8 * i + lane))) << lane;
            if (!BinaryPrimitives.TryWriteUInt64LittleEndian(message[i..], FirstBitHighest(bits)))
            {
                BinaryPrimitives.WriteUInt64LittleEndian(last, FirstBitHighest(bits));
                last[..(message.Length - i)].CopyTo(message[i..]);
            }
        }

        return !decisions.Span[..code.MessageBits].Contains(T.Zero);
    }

    private static ulong FirstBitHighest(ulong bytes)
    {
        bytes = ((bytes >> 1) & 0x5555555555555555) | ((bytes & 0x5555555555555555) << 1);
        bytes = ((bytes >> 2) & 0x3333333333333333) | ((bytes & 0x3333333333333333) << 2);
        return ((bytes >> 4) & 0x0F0F0F0F0F0F0F0F) | ((bytes & 0x0F0F0F0F0F0F0F0F) << 4);
    }

    private static void Rotate(ReadOnlySpan<T> source, int shift, Span<T> target)
    {
        source[shift..].CopyTo(target);
        source[..shift].CopyTo(target[(source.Length - shift)..]);
    }
}
