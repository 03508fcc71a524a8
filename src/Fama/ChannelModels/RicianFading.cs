using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// A specular plane wave of power K/(K + 1), as in <see cref="FiniteScattering"/>, and
/// <see cref="RichScattering"/> for the rest.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
/// <param name="riceFactor">K, linear.</param>
public sealed class RicianFading(FluidAntenna antenna, double riceFactor)
    : ChannelModel(antenna, MultipathOf(ModelParameters.CheckedRiceFactor(riceFactor)))
{
    internal static Component<ChannelModel> Declaration { get; } = new("rician", "Rician", "A specular plane wave, and rich scattering.")
    {
        Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.RiceFactor],
        Create = arguments => new RicianFading(arguments.Antenna(), arguments.Number(ModelParameters.RiceFactor)),
    };

    private static Multipath MultipathOf(double k) =>
        new() { Waves = new SpecularWave(k / (k + 1)), Field = GaussianField.Jakes, FieldShares = [1 / (k + 1)] };
}
