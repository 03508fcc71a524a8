using Fama.Components;

namespace Fama.ChannelModels;

/// <summary>The built-in channel models, in the order in which the manual lists them.</summary>
internal static class Models
{
    public static IReadOnlyList<Component<ChannelModel>> All { get; } =
    [
        FiniteScattering.Declaration,
        RichScattering.Declaration,
        IsotropicScattering.Declaration,
        IndependentFading.Declaration,
        Awgn.Declaration,
        BlockCorrelation.Declaration,
        ConstantCorrelation.Declaration,
        ReferencePortCorrelation.Declaration,
        RicianFading.Declaration,
        NakagamiFading.Declaration,
        .. ClusteredDelayLine.Declarations,
        .. TappedDelayLine.Declarations,
    ];
}
