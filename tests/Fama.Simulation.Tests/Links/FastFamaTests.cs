using System.Numerics;
using Fama.Channels;
using Fama.Numerics;
using Fama.Simulation.Links;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fama.Simulation.Tests.Links;

public class FastFamaTests
{
    private const string Fast =
        "receiver.method=fast receiver.rf_chains=1 channel.model=rich-scattering "
        + "antenna.ports=11 antenna.size=1 link.users=4 stop.trials=200 ";

    // Both sides see the same channels, with symbols and noise of their own.
    [Theory]
    [InlineData("qpsk", 2, 11, 8, 3)]
    [InlineData("16qam", 4, 19, 3, 20)]
    [InlineData("64qam", 6, 1, 2, 30)]
    [InlineData("256qam", 8, 9, 1, 12)]
    public void The_errors_and_the_SINR_are_those_of_the_definition(string modulation, int bits, int ports, int users, int snrDb)
    {
        const int Draws = 1500;
        Scenario scenario = Runs.Of($"{Fast} link.modulation={modulation} antenna.ports={ports} link.users={users} link.snr_db={snrDb}");
        var (replay, random) = (new Replay(scenario, scenario.Points[0]), new Random(1));
        List<double> errorGaps = [], sinrGaps = [];
        for (int trial = 0; trial < Draws; trial++)
        {
            Outcome outcome = replay.Run(trial);
            var plain = Enumerable.Range(0, 16)
                .Select(_ => PlainSymbol(replay.Channel, bits, Math.Pow(10, -snrDb / 10.0), random)).ToList();
            errorGaps.Add((double)outcome.Link.Errors / outcome.Link.Sent - plain.Average(symbol => symbol.Wrong ? 1 : 0));
            sinrGaps.Add(outcome.SinrDb - plain.Average(symbol => symbol.SinrDb));
        }

        Assert.All([errorGaps, sinrGaps], gaps => Assert.Equal(0, gaps.Average(), 4 * gaps.StandardDeviation() / Math.Sqrt(Draws)));
    }

    // A port with no wanted signal is never taken, and without any the error is huge but finite.
    [Theory]
    [InlineData(0.0, 1e12)]
    [InlineData(1e-40, 0.70711e12)]
    [InlineData(1.0, 0.070711)]
    public void Dead_ports_are_passed_over(double gain, double expected)
    {
        var channel = (DenseChannel)Channel.FromArray(new Complex[,] { { 0, 0 }, { gain, 0.1 }, { 0, 1 } });
        var (re, im) = (new AlignedBuffer<float>(256).Row, new AlignedBuffer<float>(256).Row);
        new FastFamaSymbols(2).Draw(channel, 1e-90, new TrialKey(1, 0), re, im);

        Assert.All(re.Span.ToArray(), error => Assert.Equal(1, Math.Abs(error) / expected, 1e-5));
    }

    [Fact]
    public void The_noise_is_circular_and_Gaussian()
    {
        const int Count = 1 << 16;
        var (noise, random) = (new FloatNoise(Count), new RandomStream(1, 0, 0, Purpose.FastNoise));
        noise.Draw(ref random, Count);
        Complex[] samples = [.. noise.Re.Span.ToArray().Zip(noise.Im.Span.ToArray(), (re, im) => new Complex(re, im))];

        // χ² over 16 × 16 equally likely cells of power and angle, whose 99.9% quantile is 330.
        var cells = samples
            .CountBy(z => ((int)(15.99999 * Math.Exp(-z.Magnitude * z.Magnitude)), (int)(8 + 7.99999 * z.Phase / Math.PI))).ToList();
        Assert.Equal(256, cells.Count);
        Assert.InRange(cells.Sum(cell => Math.Pow(cell.Value - Count / 256.0, 2) / (Count / 256.0)), 0, 330);
    }

    [Fact]
    public void Each_modulation_of_a_sweep_has_its_own_outage()
    {
        string[] Outages(string link) =>
            Runs.Of($"{Fast} measure.outage_db=0:3:9 {link}").Results().Rows.Where(row => row.Metric == "outage").Numbers();
        string[] qpsk = Outages("link.modulation=qpsk"), qam = Outages("link.modulation=64qam");

        Assert.NotEqual(qpsk, qam);
        Assert.Equal(qpsk, Outages(""));
        Assert.Equal([.. qpsk, .. qam], Outages("link.modulation=qpsk,64qam"));
    }

    [Fact]
    public void A_trial_depends_on_its_number_alone_and_allocates_nothing()
    {
        Scenario scenario = Runs.Of(Fast + "link.modulation=16qam");
        var replay = new Replay(scenario, scenario.Points[0]);
        Outcome first = replay.Run(7);

        long before = GC.GetAllocatedBytesForCurrentThread();
        (Outcome other, Outcome again) = (replay.Run(8), replay.Run(7));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, again);
        Assert.NotEqual(first, other);
    }

    [Theory]
    [InlineData("link.mcs=3 carrier.prbs=4", "fast does not support a coded link")]
    [InlineData("channel.model=tdl-a channel.delay_spread_ns=30 carrier.prbs=4", "fast does not support a wideband channel")]
    [InlineData("receiver.covariance=residual", "fast does not support an estimated covariance")]
    [InlineData("receiver.rf_chains=2", "rf_chains = 2 is more than the one chain of receiver.method = fast")]
    public void What_it_does_not_support_is_refused_by_name(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Runs.Of(Fast + settings)).Message);

    [Fact]
    public void In_a_sweep_over_chains_it_has_only_the_first_point()
    {
        Scenario scenario = Runs.Of(Fast + "receiver.method=fast,ips receiver.rf_chains=1,2");
        Assert.Equal(["fast 1", "ips 1", "ips 2"], scenario.Points.Select(point => $"{point.Method} {point.RfChains}"));
        Assert.Contains("1 point skipped", Assert.Single(scenario.Warnings));
    }

    private static (bool Wrong, double SinrDb) PlainSymbol(Channel channel, int bits, double noisePower, Random random)
    {
        int side = 1 << (bits / 2);
        double unit = Math.Sqrt(1.5 / (side * side - 1)), deviation = Math.Sqrt(noisePower / 2);
        double Level() => unit * (2 * random.Next(side) - side + 1);
        double Nearest(double x) => unit * (2 * Math.Clamp(Math.Round((x / unit + side - 1) / 2), 0, side - 1) - side + 1);
        Complex[] sent = [.. Enumerable.Range(0, channel.Users).Select(_ => new Complex(Level(), Level()))];

        (double ratio, Complex estimate) = (-1, 0);
        for (int port = 0; port < channel.Ports; port++)
        {
            var disturbance = new Complex(Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation));
            for (int user = 1; user < channel.Users; user++) disturbance += channel[port, user] * sent[user];
            Complex h = channel[port, 0];
            if (h.Magnitude / disturbance.Magnitude is var candidate && candidate > ratio)
                (ratio, estimate) = (candidate, (h * sent[0] + disturbance) / h);
        }

        return (new Complex(Nearest(estimate.Real), Nearest(estimate.Imaginary)) != sent[0], 20 * Math.Log10(ratio));
    }
}
