using System.Numerics;
using Fama.Selection;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Tests.Plugins;
using Fama.Simulation.Tests.Samples;
using Fama.Simulation.Trials;
using MathNet.Numerics;

namespace Fama.Simulation.Tests.Receivers;

public class CsiErrorTests
{
    private const string Band = "channel.model=cdl-c carrier.prbs=2";

    public static TheoryData<string, string, double, double> Figures =>
        [.. Runs.Fixture("csi.csv").Select(row => (row["scenario"], row["metric"], row.Number("value"), row.Number("se")))];

    public static TheoryData<string> AllMethods => [.. Methods.All.Select(method => method.Name)];

    // The figures come from a program that shares no code with Fama.
    [Theory]
    [MemberData(nameof(Figures))]
    public void Independent_figures_are_reproduced(string scenario, string metric, double expected, double error)
    {
        ResultRow row = Runs.Of($"{scenario} stop.trials=3000").Results().One(metric);
        Assert.Equal(expected, row.Value, 4 * double.Hypot(error, (row.High - row.Low) / 3.92));
    }

    // Selection among independent Rayleigh ports, on estimates whose squared correlation with the truth is 1/(1 + ε).
    [Theory]
    [InlineData(-3, -8, "stop.trials=40000")]
    [InlineData(-10, -50, "measure.sampling=rare stop.precision=0.2")]
    public void The_outage_of_the_port_that_seems_best_is_that_of_the_closed_form(double errorDb, double thresholdDb, string stop)
    {
        const int Ports = 4;
        double unexplained = 1 - 1 / (1 + Math.Pow(10, errorDb / 10)), x = Math.Pow(10, thresholdDb / 10);
        double expected = Enumerable.Range(1, Ports).Sum(k =>
            Math.Pow(-1, k) * SpecialFunctions.Binomial(Ports, k) * SpecialFunctions.Expm1(-k * x / (1 + (k - 1) * unexplained)));
        ResultRow row = Runs.Of($"channel.model=independent antenna.ports={Ports} link.users=1 link.snr_db=0 receiver.method=ss "
            + $"receiver.rf_chains=1 receiver.csi_error_db={errorDb} measure.outage_db={thresholdDb} {stop}").Results().One("outage");
        Assert.Equal(expected, row.Value, row.High - row.Low);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Band)]
    public void Each_link_has_white_errors_in_proportion_to_its_power(string channel)
    {
        Scenario scenario = Runs.With($"{channel} link.users=2 link.interferer_db=10 link.snr_db=10 receiver.csi_error_db=-20");
        (Trial trial, Recipe recipe) = (new(scenario), new Recipes().For(scenario.Points[0], sends: false));
        List<Complex>[] errors = [[], []];
        for (int number = 0; errors[0].Count < 20_000; number++)
        {
            trial.Start(number);
            var known = trial.Acquire(recipe);
            Assert.Equal(0.1 + 0.01 + 0.1, known.NoisePower, 1e-12);
            Channel actual = trial.Episode.AtChoice;
            for (int at = 0; at < 2 * actual.Ports * actual.Subcarriers; at++)
            {
                (int user, int f, int port) = (at % 2, at / 2 % actual.Subcarriers, at / 2 / actual.Subcarriers);
                errors[user].Add(known.Channel[port, user, f] - actual[port, user, f]);
            }
        }

        foreach ((List<Complex> link, double variance) in errors.Zip([0.01, 0.1]))
        {
            Assert.Equal(1, link.Average(error => error.MagnitudeSquared()) / variance, 0.03);
            Assert.Equal(0, link.Zip(link.Skip(1), (a, b) => (a * b.Conjugate()).Real).Average() / variance, 0.03);
        }
    }

    // A sounding rounds these powers, to 1 dB for samples and to 3 dB for a function. The error must not.
    [Theory]
    [InlineData("array")]
    [InlineData("function antenna.ports=1 antenna.size=1")]
    public void The_errors_follow_the_exact_powers_of_a_users_own_links(string model)
    {
        Complex[,] gains = { { 1, Math.Sqrt(1.1), Math.Sqrt(1.4) } };
        var errors = new List<Complex[]>();
        Plugin[] own =
        [
            new(Keys.Model, ArrayModel.Declare("array", _ => OwnArrays.Of(new(50, 1, 3, 1), (_, port, user, _) => gains[port, user]))),
            Functions.Channel("function", (_, _) => Channel.FromArray(gains)),
            Functions.Method("mine", (batch, sample) =>
            {
                Assert.Equal(1 + 1.1 + 1.4, batch.NoisePower, 1e-9);
                errors.Add([.. Enumerable.Range(0, 3).Select(user => batch.Known![3 * sample + user] - gains[0, user])]);
                return [0];
            }),
        ];
        string keys = $"channel.model={model} link.users=3 link.snr_db=300 receiver.csi_error_db=0 stop.trials=20000";
        Scenario.Create("receiver = { method = 'mine', rf_chains = 1 }", "s.toml", "", keys.Split(' '), own).Run(threads: 1);
        for (int user = 0; user < 3; user++)
            Assert.Equal(1, errors.Average(error => error[user].MagnitudeSquared()) / gains[0, user].MagnitudeSquared(), 0.03);
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_vanishing_error_gives_the_numbers_of_full_knowledge(string method)
    {
        string plain = $"receiver.method={method} link.modulation=16qam stop.trials=40";
        (Results expected, Results actual) = (Runs.With(plain).Results(), Runs.With($"{plain} receiver.csi_error_db=-200").Results());
        Assert.Equal(expected.One("sinr_db_mean").Value, actual.One("sinr_db_mean").Value, 1e-4);
        Assert.Equal(expected.One("ser").Value, actual.One("ser").Value, 1e-3);
    }

    [Theory]
    [InlineData("link.modulation=qpsk", "ser")]
    [InlineData("link.mcs=10 carrier.prbs=2", "bler")]
    [InlineData($"{Band} link.modulation=qpsk", "ser")]
    [InlineData($"{Band} link.mcs=10", "bler")]
    public void Every_link_suffers_from_a_large_error_and_not_from_a_small_one(string link, string metric)
    {
        ResultRow Rate(string error) => Runs.With($"{link} link.users=3 stop.trials=200 {error}").Results().One(metric);
        ResultRow perfect = Rate("");
        Assert.InRange(Rate("receiver.csi_error_db=-60").Value, perfect.Low, perfect.High);
        Assert.True(Rate("receiver.csi_error_db=0").Low > perfect.High);
    }

    // The channel hardly moves, so only the errors can differ.
    [Fact]
    public void Fresh_weights_have_a_new_error_and_stale_ones_the_old()
    {
        const string Noisy = "receiver.csi_error_db=-10 stop.trials=2000", Instant = "receiver.delay_ms=1e-6 channel.doppler_hz=1";
        ResultRow Sinr(string more) => Runs.With($"{Noisy} {more}").Results().One("sinr_db_mean");
        ResultRow atOnce = Sinr("");
        Assert.Equal(atOnce.Value, Sinr($"{Instant} receiver.weights=stale").Value, 1e-4);
        Assert.NotEqual(atOnce.Value, Sinr($"{Instant} receiver.weights=fresh").Value, 1e-2);
    }

    [Fact]
    public void A_users_function_is_shown_the_estimate_and_the_raised_noise()
    {
        const string Keys = "receiver.method=ss,mine receiver.csi_error_db=-5";
        Results results = Functions.Scenario(Keys, Functions.Method("mine", Functions.BestSingle)).Results();
        Assert.Equal(results.Of("method", "ss"), results.Of("method", "mine"));
    }

    [Theory]
    [InlineData("sounding.observed_ports=4", "sounding")]
    [InlineData("receiver.covariance=sample", "estimated covariance")]
    [InlineData("receiver.method=fast receiver.rf_chains=1", "use ss")]
    public void What_sets_its_own_error_or_knows_all_is_refused(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Runs.With($"receiver.csi_error_db=-20 {keys}")).Message);
}
