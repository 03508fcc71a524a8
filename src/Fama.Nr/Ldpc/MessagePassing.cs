using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Nr.Transport;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>The iterations of a decoder, for one vector width, number type and check rule.</summary>
internal sealed unsafe class MessagePassing<TL, TV, T, TRule> : LdpcDecoder
    where TL : ILanes<TV, T>
    where TV : unmanaged
    where T : unmanaged, INumber<T>
    where TRule : ICheckRule<TV>
{
    private const MethodImplOptions Optimized = MethodImplOptions.AggressiveOptimization;

    private readonly LdpcCode code;
    private readonly Quantization quantization;
    private readonly DecoderLayout layout;
    private readonly AlignedBuffer<float> llrs;
    private readonly AlignedBuffer<T> memory;
    private readonly AlignedBuffer<T> scratch;
    private readonly AlignedBuffer<T> decisions;

    public MessagePassing(LdpcCode code, int[] rows, Quantization quantization)
    {
        this.code = code;
        this.quantization = quantization;
        layout = new DecoderLayout(code, rows, TRule.Layered, TL.Count, sizeof(T));
        llrs = new AlignedBuffer<float>(layout.ChannelLength);
        memory = new AlignedBuffer<T>(layout.Length);
        scratch = new AlignedBuffer<T>(3 * layout.Rows.Max(row => row.Degree) * TL.Count);
        decisions = new AlignedBuffer<T>(code.SystematicBits);
        memory.Span.Slice(layout.Certain, DecoderLayout.RingLength(sizeof(T))).Fill(T.CreateChecked(quantization.Limit));
    }

    public override Span<float> Llrs => llrs.Span;

    public override bool Decode(int maxIterations, Crc crc, Span<byte> message, out int iterations)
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

        GC.KeepAlive(this);
        return decoded;
    }

    private static void CloseRing(T* ring, nint z) => TL.Store(ring + z, TL.Load(ring));

    [MethodImpl(Optimized)]
    private void Start()
    {
        T* channel = memory.Pointer;
        float* input = llrs.Pointer;
        int z = code.LiftingSize, length = layout.ChannelLength;
        float limit = quantization.Limit;
        if (typeof(T) == typeof(float))
        {
            TV high = TL.Create(T.CreateChecked(limit)), low = TL.Subtract(default, high);
            for (nint i = 0; i < length; i += TL.Count)
                TL.Store(channel + i, TL.Min(TL.Max(TL.Load((T*)input + i), low), high));
        }
        else
        {
            float scale = quantization.Scale(llrs.Span, code.MessageBits);
            for (nint i = 0; i < length; i += TL.Count)
                TL.Store(channel + i, TL.Quantize(input + i, scale, limit));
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

    [MethodImpl(Optimized)]
    private void UpdateChecks()
    {
        nint z = code.LiftingSize, vectors = (z + TL.Count - 1) / TL.Count;
        T* all = memory.Pointer, messages = all + layout.Messages;
        fixed (int* firstRead = layout.CheckReads, firstWrite = layout.Writes)
        {
            int* reads = firstRead, writes = firstWrite;
            foreach (var (degree, extension) in layout.Rows)
            {
                CheckRow<TL, TV, T, TRule>.Update(all, messages, reads, writes, all + extension, degree, z, (TV*)scratch.Pointer);
                for (nint edge = 0; edge < degree; edge++)
                    CloseRing(all + writes[edge], z);
                messages += degree * (TRule.Layered ? vectors * TL.Count : DecoderLayout.RingLength(sizeof(T)));
                reads += degree * vectors;
                writes += degree;
            }
        }
    }

    [MethodImpl(Optimized)]
    private void UpdateTotals()
    {
        nint z = code.LiftingSize;
        T* all = memory.Pointer;
        fixed (int* firstRead = layout.SumReads)
        {
            int* reads = firstRead;
            for (int column = 0; column < layout.Homes.Length; column++)
            {
                T* channel = all + column * z, totals = all + layout.Homes[column].Start;
                nint degree = layout.ColumnDegrees[column];
                for (nint i = 0; i < z; i += TL.Count)
                {
                    var total = TL.Load(channel + i);
                    if ((degree & 1) != 0)
                        total = TL.Add(total, TL.Load(all + *reads++));
                    for (int* end = reads + (degree & ~1); reads < end; reads += 2)
                        total = TL.Add(TL.Add(total, TL.Load(all + reads[0])), TL.Load(all + reads[1]));
                    TL.Store(totals + i, total);
                }

                CloseRing(totals, z);
            }
        }
    }

    [MethodImpl(Optimized)]
    private bool CoreHolds()
    {
        T* all = memory.Pointer;
        ReadOnlySpan<int> reads = layout.CoreReads;
        foreach (var (degree, _) in layout.Rows.AsSpan(0, BaseGraph.CoreRows))
        {
            for (int left = code.LiftingSize; left > 0; left -= TL.Count, reads = reads[degree..])
            {
                TV parity = default;
                foreach (int read in reads[..degree])
                    parity = TL.Xor(parity, TL.Load(all + read));
                if (TL.SignBits(parity) << (64 - Math.Min(left, TL.Count)) != 0)
                    return false;
            }
        }

        return true;
    }

    // False if a bit is undecided. Otherwise LLRs of zero would give the zero word, which passes every check.
    [MethodImpl(Optimized)]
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
            for (int lane = 0; lane < 64; lane += TL.Count)
                bits |= TL.SignBits(TL.Load(decisions.Pointer + 8 * i + lane)) << lane;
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
