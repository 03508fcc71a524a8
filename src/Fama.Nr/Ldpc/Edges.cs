using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>One vector of checks of one row: how its edges are read and answered.</summary>
internal interface IChecks<TVec>
{
    /// <summary>What the bits on an edge tell the checks: their totals, less what these checks told them last time.</summary>
    TVec Receive(nint edge);

    /// <summary>Answers an edge, given the reliability of all the other edges and the signs of all, its own included.</summary>
    void Send(nint edge, TVec received, TVec others, TVec signs);

    static abstract TVec Reliability(TVec llr);

    static abstract TVec Join(TVec a, TVec b);

    static abstract TVec Xor(TVec a, TVec b);
}

/// <summary>A number of edges, as a type, so that the compiler unrolls a row and keeps it in registers.</summary>
/// <remarks>Each edge hears of those before it on the way down, and of those after it on the way back.</remarks>
internal interface IEdges
{
    /// <summary>Updates the edges from <paramref name="edge"/> on, and returns their joint reliability.</summary>
    static abstract TVec Update<TChecks, TVec>(ref TChecks checks, nint edge, TVec before, ref TVec signs)
        where TChecks : struct, IChecks<TVec>;
}

internal readonly struct OneEdge : IEdges
{
    [MethodImpl(Simd.Inline)]
    public static TVec Update<TChecks, TVec>(ref TChecks checks, nint edge, TVec before, ref TVec signs)
        where TChecks : struct, IChecks<TVec>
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
    [MethodImpl(Simd.Inline)]
    public static TVec Update<TChecks, TVec>(ref TChecks checks, nint edge, TVec before, ref TVec signs)
        where TChecks : struct, IChecks<TVec>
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
    [MethodImpl(Simd.Inline)]
    public static TVec Update<TChecks, TVec>(ref TChecks checks, nint edge, TVec before, ref TVec signs)
        where TChecks : struct, IChecks<TVec>
    {
        TVec first = checks.Receive(edge), second = checks.Receive(edge + 1);
        var both = TChecks.Join(TChecks.Reliability(first), TChecks.Reliability(second));
        signs = TChecks.Xor(signs, TChecks.Xor(first, second));
        var after = TRest.Update(ref checks, edge + 2, TChecks.Join(before, both), ref signs);
        var others = TChecks.Join(before, after);
        checks.Send(edge + 1, second, TChecks.Join(others, TChecks.Reliability(first)), signs);
        checks.Send(edge, first, TChecks.Join(others, TChecks.Reliability(second)), signs);
        return TChecks.Join(both, after);
    }
}
