using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.FastPaths;
using Fama.Numerics;
using Fama.Selection;

namespace Fama.Tests.Selection;

/// <summary>A compact channel and its screen against the same draw with every gain in double precision.</summary>
public class IncrementalScreenTests
{
    private static readonly Dictionary<string, ChannelModel> Compact = new()
    {
        ["a line"] = new RichScattering(new FluidAntenna(100, 2)),
        ["a very dense line"] = new RichScattering(new FluidAntenna(701, 0.5)),
        ["three ports"] = new RichScattering(new FluidAntenna(3, 1)),
        ["a plane"] = new IsotropicScattering(new FluidAntenna((9, 5), (1, 0.5))),
        ["26ghz-compact"] = new FiniteScattering(new FluidAntenna((64, 13), (13, 7)), riceFactor: 7, paths: 2),
        ["odd and upright"] = new FiniteScattering(new FluidAntenna((5, 35), (0.5, 4)), riceFactor: 0, paths: 7),
    };

    public static TheoryData<string> Names => [.. Compact.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_chooses_the_ports_of_double_precision_whatever_was_drawn_before(string name)
    {
        (ChannelSampler sampler, IncrementalScreen screen, FrontEnd exact) = (Compact[name].CreateFastSampler(), new(), new());
        var random = new Random(1);
        int screened = 0;
        for (int round = 0; round < 600; round++)
        {
            // Three rounds share a trial, so that links are kept, added and dropped.
            double interferer = Math.Pow(10, round / 3 % 5 * 2 - 4), noise = Math.Pow(10, 2 - random.Next(round % 4 == 0 ? 32 : 8));
            var channel = (CompactChannel)sampler.Draw(7, round / 3, [1, .. Enumerable.Repeat(interferer, random.Next(24))]);
            int[] ports = new int[1 + random.Next(channel.ScreenedChains)];
            if (!screen.TryChoose(new SearchProblem(channel, noise, 7, round), ports)) continue;
            screened++;
            Channel dense = Compact[name].Draw(channel.Users, 7, round / 3, [1, .. Enumerable.Repeat(interferer, channel.Users - 1)]);
            new IncrementalSelector(ports.Length).CreateSearch().Run(new SearchProblem(dense, noise, 7, round), exact);
            Assert.Equal(exact.AllPorts.ToArray(), ports.Order());
        }

        Assert.InRange(screened, 400, 600);
    }

    [Fact]
    public void Among_equal_ports_it_takes_the_first()
    {
        Channel channel = new RichScattering(new FluidAntenna(20, 0)).CreateFastSampler().Draw(1, 0, [1, 1]);
        int[] port = [-1];
        Assert.True(new IncrementalScreen().TryChoose(new SearchProblem(channel, 1e-3, 1, 0), port));
        Assert.Equal(0, port[0]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_gains_at_one_port_are_exact_and_the_rounded_ones_keep_their_limits(string name)
    {
        ChannelSampler sampler = Compact[name].CreateFastSampler();
        for (int trial = 0; trial < 20; trial++)
        {
            var channel = (CompactChannel)sampler.Draw(3, trial, [1, 100]);
            RoundedGains rounded = channel.Rounded;
            int[] slots = [.. Enumerable.Range(0, rounded.Slots).Where(slot => rounded.PortOf(slot) >= 0)];
            Assert.Equal(Enumerable.Range(0, channel.Ports), slots.Select(rounded.PortOf).Order());
            foreach ((int slot, int user) in slots.SelectMany(slot => new[] { (slot, 0), (slot, 1) }))
            {
                int port = rounded.PortOf(slot), entry = 2 * user * rounded.Stride + slot;
                double limit = Math.Sqrt(user == 0 ? rounded.WantedLimit : rounded.InterferenceLimit);
                Complex exact = channel[port, user], single = new(rounded.Planes[entry], rounded.Planes[entry + rounded.Stride]);
                Assert.InRange((channel.GainsAt(port)[user] - exact).Magnitude, 0, channel is LowRankChannel ? 0 : 1e-13 * limit);
                Assert.InRange((single - exact).Magnitude, 0, rounded.Error * limit);
                Assert.InRange(exact.Magnitude, 0, limit * (1 + 1e-12));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_SINR_is_the_same_to_the_bit_before_and_after_every_gain_is_computed(string name)
    {
        Channel channel = Compact[name].CreateFastSampler().Draw(1, 0, [1, 1, 1, 1]);
        double before = channel.Sinr([0, 2], Noise.FromSnrDb(20));
        Assert.Equal(1, channel.Dense.Sinr([0, 2], Noise.FromSnrDb(20)) / before, 1e-11);
        Assert.Equal(before, channel.Sinr([0, 2], Noise.FromSnrDb(20)));
    }

    [Fact]
    public void The_logarithm_of_the_draws_has_all_its_digits()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            double x = Math.Pow(random.NextDouble(), Math.Pow(10, 1 - i % 14)), exact = Math.Log(x);
            double[] widths =
            [
                VecMath.Largest(VecMath.Log(Scalar<double>.All(x))), VecMath.Largest(VecMath.Log(Vec128<double>.All(x))),
                VecMath.Largest(VecMath.Log(Vec256<double>.All(x))), VecMath.Largest(VecMath.Log(Vec512<double>.All(x))),
            ];
            Assert.All(widths, logarithm => Assert.Equal(exact, logarithm, 7e-16 * -exact));
        }
    }
}
