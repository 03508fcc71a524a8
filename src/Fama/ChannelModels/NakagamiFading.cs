using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// A draw of <see cref="RichScattering"/> in which each port keeps its phase, while its power is mapped through the quantiles from
/// the exponential law to Gamma(m, 1/m). Other papers correlate Nakagami fading in other ways, and their outages differ.
/// </summary>
public sealed class NakagamiFading : ChannelModel
{
    private readonly RichScattering scattering;
    private readonly GammaPowerMap map;

    /// <summary>Defines the channel.</summary>
    /// <param name="antenna">The receiver's antenna.</param>
    /// <param name="m">From 0.5 to 1000. 1 is Rayleigh fading, and a larger m fades less.</param>
    public NakagamiFading(FluidAntenna antenna, double m)
        : base(antenna)
    {
        if (!(m >= MParameter.Min && m <= MParameter.Max))
            throw new InputException(FormattableString.Invariant($"Nakagami's m is {m}. Use {MParameter.Min} to {MParameter.Max}."));
        (scattering, map) = (new RichScattering(antenna), new GammaPowerMap(m));
    }

    internal static NumberParameter MParameter { get; } = new(
        "channel.m", 0.5, 1000, "Nakagami's m. 1 is Rayleigh fading, and more fades less.")
    {
        Required = true,
        Example = "2",
        Label = "Nakagami m",
        Phrase = "m = {0}",
    };

    internal static Component<ChannelModel> Declaration { get; } =
        new("nakagami", "Nakagami", "Rich scattering whose power at each port is mapped to Nakagami's law.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size, MParameter],
            Create = arguments => new NakagamiFading(arguments.Antenna(), arguments.Number(MParameter)),
        };

    internal override ITapSampler CreateTapSampler() => new Sampler(scattering.CreateTapSampler(), map);

    private sealed class Sampler(ITapSampler scattering, GammaPowerMap map) : ITapSampler
    {
        public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
        {
            scattering.Draw(ref random, motion, 1, taps);
            map.Apply(taps[0], taps.Length, power);
        }
    }
}
