using Fama.Antennas;
using Fama.Propagation;

namespace Fama;

/// <summary>The correlation between ports d wavelengths apart that a receiver assumes, whatever the true channel is.</summary>
public enum SpatialPrior
{
    /// <summary>sin(2πd)/(2πd), as in <see cref="IsotropicScattering"/>. It allows for waves from every direction.</summary>
    Isotropic,

    /// <summary>J0(2πd), as in <see cref="Fama.RichScattering"/>. On a grid it allows only for waves in the antenna's plane.</summary>
    RichScattering,
}

internal static class SpatialPriors
{
    /// <summary>The correlation that a prior assumes on this antenna.</summary>
    public static PortCorrelation On(this SpatialPrior prior, FluidAntenna antenna) => prior switch
    {
        SpatialPrior.Isotropic => antenna.CorrelationIn(GaussianField.Isotropic),
        SpatialPrior.RichScattering => antenna.CorrelationIn(GaussianField.Jakes),
        _ => throw new InputException($"There is no prior {prior}: use Isotropic or RichScattering."),
    };
}
