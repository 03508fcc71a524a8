using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>The channel models by the names that scenarios use.</summary>
internal static class Models
{
    public static IReadOnlyCollection<string> Names { get; } =
        ["finite-scattering", "rich-scattering", "isotropic", "independent", "awgn", "cdl-a", "cdl-b", "cdl-c", "cdl-d", "cdl-e", "tdl-a", "tdl-b", "tdl-c", "tdl-d", "tdl-e", "file"];

    /// <summary>The model of a point whose channel is not from a file.</summary>
    public static ChannelModel Create(Point point)
    {
        var antenna = new FluidAntenna(point.PortGrid, point.Wavelengths);
        return point.Model switch
        {
            "finite-scattering" => new FiniteScattering(antenna, point.Number(Keys.RiceFactor), point.Whole(Keys.Paths)),
            "rich-scattering" => new RichScattering(antenna),
            "isotropic" => new IsotropicScattering(antenna),
            "independent" => new IndependentFading(antenna),
            "awgn" => new Awgn(antenna),
            ['c', .., var profile] => new ClusteredDelayLine(antenna, Carrier(), Profile(profile), point.Number(Keys.DelaySpread), point.Text(Keys.Azimuth) == "random" ? Azimuth.Random : Azimuth.Table),
            var tdl => new TappedDelayLine(antenna, Carrier(), Profile(tdl[^1]), point.Number(Keys.DelaySpread)),
        };

        OfdmCarrier Carrier() => new(point.Whole(Keys.Prbs), point.Number(Keys.Spacing));

        static DelayProfile Profile(char letter) => DelayProfile.A + (letter - 'a');
    }

    /// <summary>The settings of a point's selection method.</summary>
    public static Selection.MethodOptions MethodOptions(Point point)
    {
        var usual = new Selection.MethodOptions(point.RfChains);
        return usual with
        {
            Objective = point[Keys.Objective]?.Text == "sinr" ? Objective.Sinr : Objective.Rate,
            CumaRho = point[Keys.Rho]?.Number ?? usual.CumaRho,
            CumaMaxPorts = (int)(point[Keys.MaxPorts]?.Number ?? usual.CumaMaxPorts),
            Effort = point[Keys.Effort]?.Number ?? usual.Effort,
            MaxSets = point[Keys.MaxSets]?.Number ?? usual.MaxSets,
        };
    }
}
