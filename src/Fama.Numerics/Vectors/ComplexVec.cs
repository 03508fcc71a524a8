using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>One complex number in each lane, held as a register of real parts and a register of imaginary parts.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct ComplexVec<TVec>(TVec re, TVec im)
    where TVec : unmanaged, IVec<TVec>
{
    public readonly TVec Re = re, Im = im;

    /// <summary>z*. A product with it costs no more than any other.</summary>
    public ConjugateVec<TVec> Conjugate { [MethodImpl(Simd.Inline)] get => new(Re, Im); }

    /// <summary>|z|².</summary>
    public TVec Power { [MethodImpl(Simd.Inline)] get => TVec.MulAdd(Re, Re, Im * Im); }

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> operator +(ComplexVec<TVec> a, ComplexVec<TVec> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> operator -(ComplexVec<TVec> a, ComplexVec<TVec> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> operator *(ComplexVec<TVec> a, TVec real) => new(a.Re * real, a.Im * real);

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> operator *(ComplexVec<TVec> a, ComplexVec<TVec> b) =>
        new(TVec.MulSub(a.Im, b.Im, a.Re * b.Re), TVec.MulAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> operator *(ComplexVec<TVec> a, ConjugateVec<TVec> b) =>
        new(TVec.MulAdd(a.Im, b.MinusIm, a.Re * b.Re), TVec.MulSub(a.Re, b.MinusIm, a.Im * b.Re));

    /// <summary>this + a·b in four fused steps, where the operators take six.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> PlusProduct(ComplexVec<TVec> a, ComplexVec<TVec> b) =>
        new(TVec.MulSub(a.Im, b.Im, TVec.MulAdd(a.Re, b.Re, Re)), TVec.MulAdd(a.Im, b.Re, TVec.MulAdd(a.Re, b.Im, Im)));

    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> PlusProduct(ComplexVec<TVec> a, ConjugateVec<TVec> b) =>
        new(TVec.MulAdd(a.Im, b.MinusIm, TVec.MulAdd(a.Re, b.Re, Re)), TVec.MulSub(a.Re, b.MinusIm, TVec.MulAdd(a.Im, b.Re, Im)));

    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> PlusProduct(ComplexVec<TVec> a, TVec real) => new(TVec.MulAdd(a.Re, real, Re), TVec.MulAdd(a.Im, real, Im));

    /// <summary>this − a·b in four fused steps.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> MinusProduct(ComplexVec<TVec> a, ComplexVec<TVec> b) =>
        new(TVec.MulAdd(a.Im, b.Im, TVec.MulSub(a.Re, b.Re, Re)), TVec.MulSub(a.Im, b.Re, TVec.MulSub(a.Re, b.Im, Im)));

    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> MinusProduct(ComplexVec<TVec> a, ConjugateVec<TVec> b) =>
        new(TVec.MulSub(a.Im, b.MinusIm, TVec.MulSub(a.Re, b.Re, Re)), TVec.MulAdd(a.Re, b.MinusIm, TVec.MulSub(a.Im, b.Re, Im)));

    /// <summary>total + |z|² in two fused steps.</summary>
    [MethodImpl(Simd.Inline)]
    public TVec AddPowerTo(TVec total) => TVec.MulAdd(Re, Re, TVec.MulAdd(Im, Im, total));

    /// <summary>total − |z|² in two fused steps.</summary>
    [MethodImpl(Simd.Inline)]
    public TVec TakePowerFrom(TVec total) => TVec.MulSub(Im, Im, TVec.MulSub(Re, Re, total));
}

/// <summary>A conjugate whose imaginary part has not been negated yet, so that a product can change its own signs instead.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct ConjugateVec<TVec>(TVec re, TVec minusIm)
    where TVec : unmanaged, IVec<TVec>
{
    public readonly TVec Re = re, MinusIm = minusIm;

    [MethodImpl(Simd.Inline)]
    public static implicit operator ComplexVec<TVec>(ConjugateVec<TVec> z) => new(z.Re, -z.MinusIm);
}

/// <summary>Moves complex registers of doubles to and from single numbers and memory.</summary>
internal static unsafe class ComplexVec
{
    /// <summary>The same number in every lane.</summary>
    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> All<TVec>(Complex z)
        where TVec : unmanaged, IVec<TVec, double> => new(TVec.All(z.Real), TVec.All(z.Imaginary));

    /// <summary>exp(j2π·turns), to about 1e-15.</summary>
    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> FromTurns<TVec>(TVec turns)
        where TVec : unmanaged, IVec<TVec, double>
    {
        VecMath.CosSin(turns, out TVec cos, out TVec sin);
        return new(cos, sin);
    }

    /// <summary>The sum of the lanes.</summary>
    [MethodImpl(Simd.Inline)]
    public static Complex Sum<TVec>(this ComplexVec<TVec> z)
        where TVec : unmanaged, IVec<TVec, double> => TVec.Sum(z.Re, z.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexVec<TVec> Load<TVec>(double* re, double* im)
        where TVec : unmanaged, IVec<TVec, double> => new(TVec.Load(re), TVec.Load(im));

    [MethodImpl(Simd.Inline)]
    public static void Store<TVec>(this ComplexVec<TVec> z, double* re, double* im)
        where TVec : unmanaged, IVec<TVec, double>
    {
        z.Re.Store(re);
        z.Im.Store(im);
    }
}
