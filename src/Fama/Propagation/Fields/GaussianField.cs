using MathNet.Numerics;

namespace Fama.Propagation;

/// <summary>Rayleigh fading from endless weak waves. The correlation of two points, by their distance in wavelengths, defines it.</summary>
internal sealed record GaussianField(Func<double, double> Correlation)
{
    /// <summary>J0(2πd), after Jakes: scatterers all around, in one plane.</summary>
    public static GaussianField Jakes { get; } = new(d => d == 0 ? 1 : SpecialFunctions.BesselJ(0, 2 * Math.PI * d));

    /// <summary>sin(2πd)/(2πd): scatterers all over the sphere.</summary>
    public static GaussianField Isotropic { get; } = new(d => d == 0 ? 1 : double.SinPi(2 * d) / (2 * Math.PI * d));
}
