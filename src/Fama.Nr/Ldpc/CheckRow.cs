using System.Runtime.CompilerServices;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>One vector of checks of one row: how its edges are read and answered.</summary>
internal interface IChecks<TV>
{
    /// <summary>What the bits on an edge tell the checks: their totals, less what these checks told them last time.</summary>
    TV Receive(nint edge);

    /// <summary>Answers an edge, given the reliability of all the other edges and the signs of all, its own included.</summary>
    void Send(nint edge, TV received, TV others, TV signs);

    static abstract TV Reliability(TV llr);

    static abstract TV Join(TV a, TV b);

    static abstract TV Xor(TV a, TV b);
}

/// <summary>A number of edges, as a type, so that the compiler unrolls a row and keeps it in registers.</summary>
/// <remarks>Each edge hears of those before it on the way down, and of those after it on the way back.</remarks>
internal interface IEdges
{
    /// <summary>Updates the edges from <paramref name="edge"/> on, and returns their joint reliability.</summary>
    static abstract TV Update<TChecks, TV>(ref TChecks checks, nint edge, TV before, ref TV signs)
        where TChecks : struct, IChecks<TV>;
}

internal readonly struct OneEdge : IEdges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Update<TChecks, TV>(ref TChecks checks, nint edge, TV before, ref TV signs)
        where TChecks : struct, IChecks<TV>
    {
        var received = checks.Receive(edge);
        signs = TChecks.Xor(signs, received);
        checks.Send(edge, received, before, signs);
        return TChecks.Reliability(received);
    }
}

internal readonly struct OneMore<TRest> : IEdges
    where TRest : struct, IEdges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Update<TChecks, TV>(ref TChecks checks, nint edge, TV before, ref TV signs)
        where TChecks : struct, IChecks<TV>
    {
        var received = checks.Receive(edge);
        var own = TChecks.Reliability(received);
        signs = TChecks.Xor(signs, received);
        var after = TRest.Update(ref checks, edge + 1, TChecks.Join(before, own), ref signs);
        checks.Send(edge, received, TChecks.Join(before, after), signs);
        return TChecks.Join(own, after);
    }
}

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
        // Sum-product spends its time in exp and log, and gains nothing from unrolling.
        switch (typeof(T) == typeof(float) ? 0 : degree)
        {
            case 2: Unrolled<OneMore<OneEdge>>(memory, messages, reads, writes, extension, degree, z); break;
            case 3: Unrolled<OneMore<OneMore<OneEdge>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 4: Unrolled<OneMore<OneMore<OneMore<OneEdge>>>>(memory, messages, reads, writes, extension, degree, z); break;
            case 5: Unrolled<OneMore<OneMore<OneMore<OneMore<OneEdge>>>>>(memory, messages, reads, writes, extension, degree, z); break;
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
                if (typeof(T) == typeof(float))
                    saved[2] = own;
                signs = Xor(signs, received);
                before = Join(before, own);
            }

            saved -= 3;
            row.Send(degree - 1, saved[0], saved[1], signs);
            var after = Reliability(saved[0]);
            for (nint edge = degree - 2; edge >= 0; edge--)
            {
                saved -= 3;
                var received = saved[0];
                row.Send(edge, received, Join(after, saved[1]), signs);
                after = Join(after, typeof(T) == typeof(float) ? saved[2] : Reliability(received));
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
