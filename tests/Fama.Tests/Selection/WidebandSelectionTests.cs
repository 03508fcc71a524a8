using Fama.Combining;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Selection;

public class WidebandSelectionTests
{
    private static readonly double NoisePower = Noise.FromSnrDb(35).Power;

    // Mean effective SINR in dB of IPS at 35 dB on the compact presets, from a program that shares no code with Fama.
    [Theory]
    [InlineData(6, Azimuth.Table, 10, 2, 100, 0.341, 0.079)]
    [InlineData(6, Azimuth.Table, 10, 8, 100, 17.325, 0.110)]
    [InlineData(6, Azimuth.Random, 10, 4, 100, 5.757, 0.088)]
    [InlineData(26, Azimuth.Table, 20, 2, 60, -3.923, 0.049)]
    [InlineData(26, Azimuth.Random, 20, 2, 60, -5.225, 0.041)]
    [InlineData(26, Azimuth.Table, 80, 8, 15, -4.775, 0.049)]
    public void The_presets_reach_the_reference_SINR(int ghz, Azimuth azimuth, int users, int chains, int trials, double meanDb, double error)
    {
        ClusteredDelayLine model = ghz == 6
            ? new(new FluidAntenna((150, 3), (3, 1.6)), new OfdmCarrier(52, 15), DelayProfile.C, 30, azimuth)
            : new(new FluidAntenna((64, 13), (13, 7)), new OfdmCarrier(66, 60), DelayProfile.E, 20, azimuth);
        Sample.Of(SinrDb(model, new IncrementalSelector(chains), users, trials)).AssertAgrees(new Sample(meanDb, error));
    }

    [Theory]
    [InlineData(DelayProfile.C, 3, 2)]
    [InlineData(DelayProfile.E, 5, 4)]
    [InlineData(DelayProfile.E, 12, 1)]
    public void The_comb_loses_little_against_all_subcarriers_and_two_subcarriers_lose_much(DelayProfile profile, int users, int chains)
    {
        double[] With(int? size) => SinrDb(
            new ClusteredDelayLine(new FluidAntenna((16, 4), (6, 3)), new OfdmCarrier(10, 120), profile, 60) { FixedCombSize = size },
            new IncrementalSelector(chains), users, trials: 400);
        double all = With(120).Average();
        Assert.InRange(all - With(null).Average(), -0.05, 0.05);
        Assert.InRange(all - With(2).Average(), 0.2, 10);
    }

    [Fact]
    public void With_no_delay_spread_every_method_chooses_as_on_one_subcarrier()
    {
        Channel wide = new ClusteredDelayLine(new FluidAntenna((5, 3), (3, 1.6)), new OfdmCarrier(2, 15), DelayProfile.A, 0).Draw(6, seed: 1);
        var gains = new System.Numerics.Complex[wide.Ports, wide.Users];
        for (int i = 0; i < gains.Length; i++) gains[i / wide.Users, i % wide.Users] = wide[i / wide.Users, i % wide.Users];
        foreach (var method in Methods.All)
        {
            PortSelector selector = method.ForChains(3);
            PortChoice flat = selector.Select(Channel.FromArray(gains), Noise.FromSnrDb(35)), band = selector.Select(wide, Noise.FromSnrDb(35));
            Assert.Equal(flat.Ports, band.Ports);
            Assert.Equal(flat.SinrDb, band.SinrDb, 1e-9);
        }
    }

    private static double[] SinrDb(ChannelModel model, PortSelector selector, int users, int trials)
    {
        var (sampler, search, frontEnd, combiner) = (model.CreateSampler(), selector.CreateSearch(), new FrontEnd(), new Combiner());
        double[] powers = [.. Enumerable.Repeat(1.0, users)];
        return [.. Enumerable.Range(0, trials).Select(trial =>
        {
            Channel channel = sampler.Draw(1, trial, powers);
            search.Run(new SearchProblem(channel, NoisePower, 1, trial), frontEnd);
            return 10 * Math.Log10(combiner.Combine(channel, channel, frontEnd, NoisePower).EffectiveSinr);
        })];
    }
}
