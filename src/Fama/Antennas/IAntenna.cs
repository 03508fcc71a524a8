using Fama.Propagation;

namespace Fama.Antennas;

/// <summary>Turns waves and fields into gains at its ports. It knows no channel model, and threads share it.</summary>
internal interface IAntenna
{
    int Ports { get; }

    /// <summary>Its grid, if the ports are evenly spaced isotropic points that do not couple. Every fast form needs that.</summary>
    FluidAntenna? IdealGrid { get; }

    PortCorrelation CorrelationIn(GaussianField field);

    IWaveResponse CreateWaveResponse();
}

/// <summary>One thread's means of summing waves on an antenna.</summary>
internal interface IWaveResponse
{
    /// <summary>Writes the gain at every port, and leaves the padding zero.</summary>
    void Sum(PlaneWaves waves, ComplexRow gains);
}
