using System.Runtime.CompilerServices;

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

/// <summary>Two edges a level, which keeps the longest rows within the compiler's depth of inlining.</summary>
internal readonly struct TwoMore<TRest> : IEdges
    where TRest : struct, IEdges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Update<TChecks, TV>(ref TChecks checks, nint edge, TV before, ref TV signs)
        where TChecks : struct, IChecks<TV>
    {
        TV first = checks.Receive(edge), second = checks.Receive(edge + 1);
        var both = TChecks.Join(TChecks.Reliability(first), TChecks.Reliability(second));
        signs = TChecks.Xor(signs, TChecks.Xor(first, second));
        var after = TRest.Update(ref checks, edge + 2, TChecks.Join(before, both), ref signs);
        var others = TChecks.Join(before, after);
        checks.Send(edge + 1, second, TChecks.Join(others, TChecks.Reliability(first)), signs);
        checks.Send(edge, first, TChecks.Join(others, TChecks.Reliability(second)), signs);
        return TChecks.Join(both, after);
    }
}
