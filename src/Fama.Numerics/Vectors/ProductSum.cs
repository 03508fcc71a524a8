using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A running sum of complex products a·b, kept as four real sums that do not wait for each other.</summary>
internal struct ProductSum<TVec>
    where TVec : unmanaged, IVec<TVec>
{
    // Each is named for the part of a, then of b.
    private TVec reRe, imIm, reIm, imRe;

    /// <summary>Σ a·b.</summary>
    public readonly ComplexVec<TVec> Plain { [MethodImpl(Simd.Inline)] get => new(reRe - imIm, reIm + imRe); }

    /// <summary>Σ conj(a)·b.</summary>
    public readonly ComplexVec<TVec> FirstConjugated { [MethodImpl(Simd.Inline)] get => new(reRe + imIm, reIm - imRe); }

    /// <summary>Σ a·conj(b).</summary>
    public readonly ComplexVec<TVec> SecondConjugated { [MethodImpl(Simd.Inline)] get => new(reRe + imIm, imRe - reIm); }

    [MethodImpl(Simd.Inline)]
    public void Add(ComplexVec<TVec> a, ComplexVec<TVec> b)
    {
        TVec.Accumulate(ref reRe, a.Re, b.Re);
        TVec.Accumulate(ref imIm, a.Im, b.Im);
        TVec.Accumulate(ref reIm, a.Re, b.Im);
        TVec.Accumulate(ref imRe, a.Im, b.Re);
    }
}
