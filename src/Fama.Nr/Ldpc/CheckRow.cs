using System.Runtime.CompilerServices;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>Updates the checks of one row of the base graph.</summary>
internal unsafe struct CheckRow<TL, TV, T, TRule> : IChecks<TV>
    where TL : ILanes<TV, T>
    where TV : unmanaged
    where T : unmanaged
    where TRule : ICheckRule<TV>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private T* memory;
    private T* atVector;
    private T* messages;
    private int* reads;
    private int* writes;

    // A layered decoder's messages are only ever read in the order written, so they lie in that order.
    private static nint EdgeStride
    {
        [MethodImpl(Inline)]
        get => TRule.Layered ? TL.Count : DecoderLayout.RingLength(sizeof(T));
    }

    public static TV Reliability(TV llr) => TRule.Reliability(llr);

    public static TV Join(TV a, TV b) => TRule.Join(a, b);

    public static TV Xor(TV a, TV b) => TL.Xor(a, b);

    [MethodImpl(Inline)]
    public static void Update(T* memory, T* messages, int* reads, int* writes, T* extension, nint degree, nint z, TV* scratch)
    {
        // These are all the degrees of both graphs. Sum-product spends its time in exp and log, and gains nothing from unrolling.
        switch (typeof(T) == typeof(float) ? 0 : degree)
        {
            case 2: Unrolled<OneMore<OneEdge>>(memory, messages, reads, writes, extension, degree, z); break;
            case 3: Unrolled<TwoMore<OneEdge>>(memory, messages, reads, writes, extension, degree, z); break;
            case 4: Unrolled<TwoMore<OneMore<OneEdge>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 5: Unrolled<TwoMore<TwoMore<OneEdge>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 6: Unrolled<TwoMore<TwoMore<OneMore<OneEdge>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 7: Unrolled<TwoMore<TwoMore<TwoMore<OneEdge>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 8: Unrolled<TwoMore<TwoMore<TwoMore<OneMore<OneEdge>>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 9: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<OneEdge>>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 10: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<OneMore<OneEdge>>>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 19: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<OneEdge>>>>>>>>>>(memory, messages, reads, writes, extension, degree, z); break;
            default: Looped(memory, messages, reads, writes, extension, degree, z, scratch); break;
        }
    }

    [MethodImpl(Inline)]
    public readonly TV Receive(nint edge) => TL.Subtract(TL.Load(memory + reads[edge]), TL.Load(messages + edge * EdgeStride));

    [MethodImpl(Inline)]
    public readonly void Send(nint edge, TV received, TV others, TV signs)
    {
        var message = TL.Flip(TRule.Magnitude(others), TL.Xor(signs, received));
        TL.Store(messages + edge * EdgeStride, message);
        if (TRule.Layered)
            TL.Store(atVector + writes[edge], TL.Add(received, message));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Unrolled<TEdges>(T* memory, T* messages, int* reads, int* writes, T* extension, nint degree, nint z)
        where TEdges : struct, IEdges
    {
        var row = new CheckRow<TL, TV, T, TRule> { memory = memory, atVector = memory, messages = messages, reads = reads, writes = writes };
        for (T* end = extension + z; extension < end; extension += TL.Count)
        {
            var signs = TL.Load(extension);
            TEdges.Update(ref row, 0, Reliability(signs), ref signs);
            row.Advance(degree);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Looped(T* memory, T* messages, int* reads, int* writes, T* extension, nint degree, nint z, TV* scratch)
    {
        var row = new CheckRow<TL, TV, T, TRule> { memory = memory, atVector = memory, messages = messages, reads = reads, writes = writes };
        for (T* end = extension + z; extension < end; extension += TL.Count)
        {
            var signs = TL.Load(extension);
            var before = Reliability(signs);
            TV* saved = scratch;
            for (nint edge = 0; edge < degree; edge++, saved += 3)
            {
                var received = row.Receive(edge);
                var own = Reliability(received);
                saved[0] = received;
                saved[1] = before;
                saved[2] = own;
                signs = Xor(signs, received);
                before = Join(before, own);
            }

            saved -= 3;
            row.Send(degree - 1, saved[0], saved[1], signs);
            var after = saved[2];
            for (nint edge = degree - 2; edge >= 0; edge--)
            {
                saved -= 3;
                row.Send(edge, saved[0], Join(after, saved[1]), signs);
                after = Join(after, saved[2]);
            }

            row.Advance(degree);
        }
    }

    [MethodImpl(Inline)]
    private void Advance(nint degree)
    {
        atVector += TL.Count;
        messages += TRule.Layered ? degree * TL.Count : TL.Count;
        reads += degree;
    }
}
