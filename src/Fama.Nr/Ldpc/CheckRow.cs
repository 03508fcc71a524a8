using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>Where one row of the base graph finds its numbers. <see cref="DecoderLayout"/> explains the offsets.</summary>
internal unsafe struct RowPlaces<T>
    where T : unmanaged
{
    public T* Memory, Messages, Extension;
    public int* Reads, Writes;
    public nint Degree, LiftingSize;
}

/// <summary>Updates the checks of one row of the base graph.</summary>
[method: MethodImpl(Simd.Inline)]
internal unsafe struct CheckRow<TVec, TBare, T, TRule>(in RowPlaces<T> places) : IChecks<TBare>
    where TVec : unmanaged, IBitVec<TVec, T>, IBareVec<TBare, T>
    where TBare : unmanaged
    where T : unmanaged
    where TRule : ICheckRule<TBare>
{
    private readonly T* memory = places.Memory;
    private readonly int* writes = places.Writes;
    private T* atVector = places.Memory;
    private T* messages = places.Messages;
    private int* reads = places.Reads;

    // A layered decoder's messages are only ever read in the order written, so they lie in that order.
    private static nint EdgeStride
    {
        [MethodImpl(Simd.Inline)]
        get => TRule.Layered ? TVec.Count : DecoderLayout.RingLength(sizeof(T));
    }

    [MethodImpl(Simd.Inline)]
    public static TBare Reliability(TBare llr) => TRule.Reliability(llr);

    [MethodImpl(Simd.Inline)]
    public static TBare Join(TBare a, TBare b) => TRule.Join(a, b);

    [MethodImpl(Simd.Inline)]
    public static TBare Xor(TBare a, TBare b) => TVec.Xor(a, b);

    [MethodImpl(Simd.Inline)]
    public static void Update(in RowPlaces<T> row, TBare* scratch)
    {
        // These are all the degrees of both graphs. Sum-product spends its time in exp and log, and gains nothing from unrolling.
        switch (typeof(T) == typeof(float) ? 0 : row.Degree)
        {
            case 2: Unrolled<OneMore<OneEdge>>(row); break;
            case 3: Unrolled<TwoMore<OneEdge>>(row); break;
            case 4: Unrolled<TwoMore<OneMore<OneEdge>>>(row); break;
            case 5: Unrolled<TwoMore<TwoMore<OneEdge>>>(row); break;
            case 6: Unrolled<TwoMore<TwoMore<OneMore<OneEdge>>>>(row); break;
            case 7: Unrolled<TwoMore<TwoMore<TwoMore<OneEdge>>>>(row); break;
            case 8: Unrolled<TwoMore<TwoMore<TwoMore<OneMore<OneEdge>>>>>(row); break;
            case 9: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<OneEdge>>>>>(row); break;
            case 10: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<OneMore<OneEdge>>>>>>(row); break;
            case 19: Unrolled<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<TwoMore<OneEdge>>>>>>>>>>(row); break;
            default: Looped(row, scratch); break;
        }
    }

    [MethodImpl(Simd.Inline)]
    public readonly TBare Receive(nint edge) =>
        TVec.SubtractSaturate(TVec.LoadBare(memory + reads[edge]), TVec.LoadBare(messages + edge * EdgeStride));

    [MethodImpl(Simd.Inline)]
    public readonly void Send(nint edge, TBare received, TBare others, TBare signs)
    {
        var message = TVec.Flip(TRule.Magnitude(others), TVec.Xor(signs, received));
        TVec.StoreBare(messages + edge * EdgeStride, message);
        if (TRule.Layered)
            TVec.StoreBare(atVector + writes[edge], TVec.AddSaturate(received, message));
    }

    [MethodImpl(Simd.Hot)]
    private static void Unrolled<TEdges>(in RowPlaces<T> places)
        where TEdges : struct, IEdges
    {
        var row = new CheckRow<TVec, TBare, T, TRule>(places);
        nint degree = places.Degree;
        for (T* extension = places.Extension, end = extension + places.LiftingSize; extension < end; extension += TVec.Count)
        {
            var signs = TVec.LoadBare(extension);
            TEdges.Update(ref row, 0, Reliability(signs), ref signs);
            row.Advance(degree);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Looped(in RowPlaces<T> places, TBare* scratch)
    {
        var row = new CheckRow<TVec, TBare, T, TRule>(places);
        nint degree = places.Degree;
        for (T* extension = places.Extension, end = extension + places.LiftingSize; extension < end; extension += TVec.Count)
        {
            var signs = TVec.LoadBare(extension);
            var before = Reliability(signs);
            TBare* saved = scratch;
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

    [MethodImpl(Simd.Inline)]
    private void Advance(nint degree)
    {
        atVector += TVec.Count;
        messages += TRule.Layered ? degree * TVec.Count : TVec.Count;
        reads += degree;
    }
}
