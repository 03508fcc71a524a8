using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// The paper's channel: a specular plane wave of power K/(K + 1) and Np Rayleigh paths that share the rest, each from
/// angles θ and φ that are uniform on [−π/2, π/2].
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
/// <param name="riceFactor">K, linear.</param>
/// <param name="paths">Np, the number of scattered paths.</param>
public sealed class FiniteScattering(FluidAntenna antenna, double riceFactor, int paths)
    : ChannelModel(antenna, new Multipath { Waves = new ScatteredPaths(ModelParameters.CheckedRiceFactor(riceFactor), Checked(paths)) })
{
    private const int MaxPaths = 100_000;

    internal static NumberParameter PathsParameter { get; } = new("channel.paths", 1, 10_000, "Np, the number of scattered paths.")
    {
        Whole = true,
        Default = "50",
        Hint = "Use model = \"rich-scattering\" for endless paths.",
        Phrase = "{0} paths",
        PhraseOfOne = "1 path",
    };

    internal static Component<ChannelModel> Declaration { get; } =
        new("finite-scattering", "finite scattering", "The paper's channel: a specular plane wave and some Rayleigh paths.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.RiceFactor, PathsParameter],
            Create = arguments =>
                new FiniteScattering(arguments.Antenna(), arguments.Number(ModelParameters.RiceFactor), arguments.Whole(PathsParameter)),
        };

    private static int Checked(int paths) => paths is >= 1 and <= MaxPaths
        ? paths
        : throw new InputException($"{paths} scattered paths is outside the limits: use 1 to {MaxPaths}.");
}
