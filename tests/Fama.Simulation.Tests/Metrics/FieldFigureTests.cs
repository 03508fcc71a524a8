namespace Fama.Simulation.Tests.Metrics;

/// <summary>The field's models, baselines and metrics, in whole runs.</summary>
public class FieldFigureTests
{
    private const string Independent =
        "channel.model=independent antenna.ports=10 receiver.method=ss receiver.rf_chains=1 link.snr_db=100 ";

    public static TheoryData<string, string, double, double> Figures =>
        [.. Runs.Fixture("field.csv").Select(row => (row["scenario"], row["metric"], row.Number("value"), row.Number("se")))];

    // The file's figures come from closed forms and from programs that share no code with Fama. Its last column names each source.
    [Theory]
    [MemberData(nameof(Figures))]
    public void Independent_figures_are_reproduced(string scenario, string metric, double expected, double error)
    {
        ResultRow row = Runs.Of($"{scenario} stop.trials={(metric == "outage" ? 10_000 : 2000)}").Results().One(metric);
        Assert.Equal(expected, row.Value, 4 * double.Hypot(error, (row.High - row.Low) / 3.92));
    }

    // Ten independent ports are in outage at −3 dB with the chance (1 − 1.501^(1 − U))^10: 0.030, 0.111, 0.245 for 4, 5, 6 users.
    [Fact]
    public void The_most_users_and_their_gain_go_by_the_outage()
    {
        Results results = Runs.Of(Independent + "link.users=max measure.outage_db=-3 measure.target=0.17 measure.extra=outage_gain")
            .Results();
        ResultRow gain = results.One("outage_gain");

        Assert.Equal(5, results.One("max_users").Value);
        Assert.Equal(5 * (1 - Outage(10, 5, -3)), gain.Value, gain.High - gain.Low);
    }

    [Fact]
    public void The_gain_and_its_interval_follow_from_the_outage()
    {
        Results results = Runs.Of(Independent + "link.users=6 measure.outage_db=-3 measure.extra=outage_gain stop.trials=5000").Results();
        (ResultRow outage, ResultRow gain) = (results.One("outage"), results.One("outage_gain"));

        Assert.Equal(6 * (1 - Outage(10, 6, -3)), gain.Value, gain.High - gain.Low);
        Assert.Equal((6 * (1 - outage.High), 6 * (1 - outage.Low)), (gain.Low, gain.High));
    }

    // With three users the outage at 0 dB is 0.75^N: 0.056 for 10 ports, 0.0032 for 20. With ten ports it is 0.001 for two users.
    [Theory]
    [InlineData("link.users=3 antenna.ports=5,10,20,30,40", "ports", "5 10 20")]
    [InlineData("link.users=1,2,3,4", "users", "2 3 4")]
    public void The_floor_ends_a_curve_of_outage(string sweep, string column, string kept)
    {
        Results results = Runs.Of($"{Independent} {sweep} measure.outage_db=0 stop.trials=5000 stop.floor=0.01").Results();
        Assert.Equal(kept, string.Join(' ', results.Rows.Select(row => row[column]).Distinct()));
        Assert.Contains(results.Notes, note => note.Contains("beyond the end of a curve"));
    }

    // Gray-mapped QPSK in Rayleigh fading has the bit error rate (1 − √(γ/(2 + γ)))/2.
    [Fact]
    public void The_bit_error_rate_is_the_textbooks()
    {
        ResultRow ber = Runs.Of(Independent + "antenna.ports=1 link.users=1 link.snr_db=10 link.modulation=qpsk measure.extra=ber")
            .Results().One("ber");
        Assert.Equal((1 - Math.Sqrt(10 / 12.0)) / 2, ber.Value, ber.High - ber.Low);
        Assert.InRange(ber.High - ber.Low, 0, 0.1 * ber.Value);
    }

    [Fact]
    public void Without_uncoded_symbols_a_warning_says_that_there_is_no_bit_error_rate() =>
        Assert.Contains("there is no ber without an uncoded link",
            Assert.Single(Runs.Of(Independent + "link.users=2 measure.extra=ber").Warnings));

    private static double Outage(int ports, int users, double thresholdDb) =>
        Math.Pow(1 - Math.Pow(1 + Math.Pow(10, thresholdDb / 10), 1 - users), ports);
}
