using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Functions of single numbers that the runtime lacks, or rounds too coarsely.</summary>
/// <remarks>MathNet has the last two, but its Log1p is over ten times slower for a small x, and its Expm1 always allocates.</remarks>
internal static class ScalarMath
{
    // Below this the series is the more accurate, and either way the relative error is about 1e-12 at most.
    private const double Small = 1e-4;

    /// <summary>|z|².</summary>
    [MethodImpl(Simd.Inline)]
    public static double Power(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>z·x for finite numbers. The runtime's operator is a call, because it provides for infinities.</summary>
    [MethodImpl(Simd.Inline)]
    public static Complex Times(this Complex z, double x) => new(z.Real * x, z.Imaginary * x);

    /// <summary>z/x, likewise.</summary>
    [MethodImpl(Simd.Inline)]
    public static Complex Over(this Complex z, double x) => new(z.Real / x, z.Imaginary / x);

    /// <summary>ln(1 + x) for x ≥ 0, without losing a small x as <see cref="double.LogP1"/> does.</summary>
    public static double Log1P(double x) => x < Small ? x * (1 - x * (0.5 - x / 3)) : Math.Log(1 + x);

    /// <summary>eˣ − 1 for x ≥ 0, without losing a small x.</summary>
    public static double ExpM1(double x) => x < Small ? x * (1 + x * (0.5 + x / 6)) : Math.Exp(x) - 1;
}
