using System.Numerics;
using Fama.ChannelModels;
using Fama.Combining;
using Fama.Csi;
using Fama.Episodes;
using Fama.Propagation;
using Fama.Tests.Reference;

namespace Fama.Tests.Acquisition;

/// <summary>What the pilots measure, and what a receiver makes of it.</summary>
public class SounderTests
{
    private const double NoisePower = 0.2, Pilots = 4, Error = NoisePower / Pilots;

    private static readonly FluidAntenna Antenna = new((7, 3), (1.5, 0.5));
    private static readonly double[] Powers = [1, 0.1, 0.1];

    // Each tap of TDL-A is a draw of rich scattering, and so is each subcarrier.
    [Theory]
    [InlineData("isotropic")]
    [InlineData("rich-scattering")]
    [InlineData("tdl-a")]
    public void Under_the_true_prior_the_error_is_the_posterior_variance(string model)
    {
        SpatialPrior prior = model == "isotropic" ? SpatialPrior.Isotropic : SpatialPrior.RichScattering;
        int[] observed = PortInterpolator.PortsToObserve(Antenna, 6, Noise.FromPower(Error), prior);
        double[] expected = [.. Powers
            .Select(power => new PortInterpolator(Antenna, observed, Noise.FromPower(Error), prior, power).ErrorVariances.Average())];

        List<double[]> errors = Trials(model, prior, (truth, known) =>
        {
            Assert.Equal(NoisePower + expected.Sum(), known.NoisePower, 1e-12);
            (int sounded, int subcarrier) = truth.Subcarriers > 1 ? (1, 18) : (0, 0);
            return Enumerable.Range(0, Powers.Length).Select(user => Enumerable.Range(0, Antenna.Ports)
                .Average(port => Power(known.Channel[port, user, sounded] - truth[port, user, subcarrier]))).ToArray();
        });

        for (int user = 0; user < Powers.Length; user++)
            Sample.Of(errors.Select(trial => trial[user])).AssertAgrees(new(expected[user], 0));
    }

    [Fact]
    public void Without_a_prior_selection_sees_the_raw_measurements() => Sample.Of(Trials("isotropic", prior: null, (truth, known) =>
    {
        Assert.Equal(6, known.Channel.Ports);
        Assert.Equal(NoisePower + Powers.Length * Error, known.NoisePower, 1e-12);
        return Power(known.Channel[4, 1] - truth[known.Observation!.Ports[4], 1]);
    })).AssertAgrees(new(Error, 0));

    // The third chain repeats the first, and the second shares two of its ports.
    [Theory]
    [InlineData("isotropic")]
    [InlineData("tdl-a")]
    public void Chains_share_the_errors_of_the_ports_that_they_share(string model)
    {
        var (chains, measured, actual) = (new FrontEnd(), new ChainGains(), new ChainGains());
        foreach (int[] ports in (int[][])[[0, 1, 2], [1, 2, 5, 6], [0, 1, 2], [9]]) chains.AddChain(ports);

        List<Complex[]> errors = Trials(model, SpatialPrior.Isotropic, (truth, known) =>
        {
            known.ForWeights.Project(chains, measured);
            truth.Project(chains, actual);
            int last = truth.Subcarriers - 1;
            return Enumerable.Range(0, 4).Select(chain => measured[chain, 2][last] - actual[chain, 2][last]).ToArray();
        });

        (int, int, int)[] pairs = [(0, 0, 3), (1, 1, 4), (0, 1, 2), (0, 2, 3), (1, 2, 2), (3, 3, 1), (0, 3, 0)];
        foreach ((int a, int b, int shared) in pairs)
            Sample.Of(errors.Select(e => (e[a] * Complex.Conjugate(e[b])).Real)).AssertAgrees(new(shared * Error, 0), $"Chains {a}, {b}");
    }

    private static List<T> Trials<T>(string model, SpatialPrior? prior, Func<Channel, ReceiverCsi, T> look)
    {
        ChannelModel law = model switch
        {
            "isotropic" => new IsotropicScattering(Antenna),
            "rich-scattering" => new RichScattering(Antenna),
            _ => new TappedDelayLine(Antenna, new OfdmCarrier(3, 60), DelayProfile.A, delaySpreadNs: 1000),
        };
        var (truth, episode) = (new Realization(law, new FixedPowers(Powers), compact: true), new Episode());
        var sounder = new Sounder(new SoundingPlan(new SoundingRule(6, IsEven: false, (SoundingPrior?)prior, Pilots), Antenna.Ports, Antenna));
        var seen = new List<T>();
        for (int trial = 0; trial < 1500; trial++)
        {
            truth.Draw(5, trial, Powers.Length);
            episode.StartSlot(0, truth, delay: null);
            seen.Add(look(episode.AtChoice, sounder.Acquire(episode, NoisePower, CancellationToken.None)));
        }

        return seen;
    }

    private static double Power(Complex z) => z.Magnitude * z.Magnitude;
}
