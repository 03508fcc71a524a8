using System.Numerics;
using Fama.Simulation.Samples;
using Fama.Simulation.Storage;
using static Fama.Simulation.Tests.Samples.OwnArrays;

namespace Fama.Simulation.Tests.Samples;

/// <summary>Samples that are blocked, weak or too strong.</summary>
public class SamplePowerTests
{
    private const string Antenna = "antenna.ports=8 antenna.size=2";

    private readonly Random random = new(1);

    [Theory]
    [InlineData("receiver.method=ips,ss,dps,geport,eps,swap,multistart,random,cuma,greedy-sum receiver.rf_chains=2", 1)]
    [InlineData("receiver.method=ips,ss,dps,geport,eps,swap,multistart,random,cuma,greedy-sum receiver.rf_chains=2", 3)]
    [InlineData("receiver.method=fast link.modulation=qpsk", 1)]
    [InlineData("receiver.covariance=sample,residual receiver.rf_chains=2 receiver.training_symbols=3,100 link.modulation=16qam", 3)]
    [InlineData($"sounding.observed_ports=4 {Antenna} receiver.rf_chains=2 link.modulation=qpsk", 1)]
    [InlineData("link.mcs=0 carrier.prbs=1", 1)]
    public void A_blocked_sample_has_an_SINR_of_zero(string keys, int subcarriers)
    {
        var samples = Of(new(40, 8, 2, subcarriers), (i, _, user, _) => i == 7 || (i < 10 && user == 0) ? 0 : random.Gaussian());
        var rows = On($"{keys} measure.outage_db=-200 stop.trials=40", samples).Results().Rows.ToLookup(row => row.Metric);
        Assert.All(rows["outage"], row => Assert.Equal(0.25, row.Value));
        Assert.All(rows["sinr_db_mean"].Concat(rows["sinr_db_p10"]), row =>
            Assert.Equal((double.NegativeInfinity, double.NaN, double.NaN), (row.Value, row.Low, row.High)));
        Assert.All(rows["sinr_db_median"].Concat(rows["rate"]), row => Assert.InRange(row.Value, -30, 60));
        Assert.All(rows["ser"].Concat(rows["bler"]), row => Assert.InRange(row.Value, 0.17, 1));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 1)]
    public void A_precision_ends_though_the_mean_in_dB_has_none(bool inOneSpell, int notes)
    {
        var samples = Of(new(2000, 1, 1, 1), (i, _, _, _) => (inOneSpell ? i < 400 : random.Next(5) == 0) ? 0 : random.Gaussian());
        Results results = On("stop.precision=0.1", samples).Results();
        Assert.InRange(results.One("rate").Trials, 128, inOneSpell ? 2048 : 256);
        Assert.Equal(notes, results.Notes.Count(note => note.Contains("too few samples")));
    }

    [Fact]
    public void Only_NaN_marks_a_missing_sample()
    {
        Scenario With(double gain) => On("measure.outage_db=0 stop.trials=12", Of(new(4, 1, 1, 1), (i, _, _, _) => i == 2 ? gain : 1));
        Assert.Equal(0, With(double.NaN).Results().One("outage").Value);
        Assert.Equal(0.25, With(0).Results().One("outage").Value);
        Assert.Contains("sample 2 has a gain that is infinite", Assert.Throws<InputException>(() => With(double.PositiveInfinity)).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData($"sounding.observed_ports=4 {Antenna}")]
    public void Users_who_are_not_simulated_change_nothing(string keys)
    {
        Results With(double amplitude)
        {
            var same = new Random(2);
            var samples = Of(new(50, 8, 3, 1), (_, _, user, _) => same.Gaussian() * (user == 2 ? amplitude : 1));
            return On($"link.users=1,2 link.snr_db=10 stop.trials=50 {keys}", samples).Results();
        }

        Assert.Equal(With(1).Rows.Select(row => row.Value), With(10).Rows.Select(row => row.Value));
    }

    [Fact]
    public void The_SNR_is_that_of_the_wanted_link()
    {
        var samples = Of(new(2, 1, 2, 1), (_, _, user, _) => user == 1 ? 3 : 30, new() { WantedUser = 1 });
        Assert.Equal(10, On("link.users=1 link.snr_db=10 stop.trials=2", samples).Results().One("sinr_db_mean").Value, 1e-9);
    }

    [Fact]
    public void A_folder_of_format_2_opens_and_only_the_points_of_its_array_are_redone()
    {
        using var folder = new TempFolder();
        string stored = Repository.File("tests/Fama.Simulation.Tests/Fixtures/format-2-array");
        static double OfArray(Results results) => results.Rows.Single(row => row.Metric == "sinr_db_mean" && row["model"] == "a").Value;

        // Its gains were scaled by the mean power of both users, so the array's rows are left out.
        Assert.Equal(["independent"], ShardMerger.Merge([stored], folder["merged"]).Rows.Select(row => row["model"]).Distinct());

        var samples = Of(new(4, 1, 2, 1), (_, _, user, _) => new Complex(0, 1 + 2 * user));
        var scenario = On("channel.model=a,independent antenna.ports=1 link.users=1 link.snr_db=10 stop.trials=4", samples);
        var kept = Continuation.Tallies(FolderStore.Load(stored, null), scenario);
        Assert.Contains("channel.model=independent", Assert.Single(kept.Keys));
        File.Copy(Path.Combine(stored, "checkpoint.bin"), folder["checkpoint.bin"]);
        Assert.Equal(10, OfArray(RunFolder.Run(scenario, folder.Path, new RunOptions(), default)), 1e-6);
    }

    [Fact]
    public void Channels_of_unequal_power_are_compared_only_with_a_stated_scaling()
    {
        static MemorySamples One(double gain) => Of(new(1, 1, 1, 1), (_, _, _, _) => gain);
        Scenario Compare(string keys, double gain) => On($"channel.model=a,b link.snr_db=0 stop.trials=1 {keys}", One(1), One(gain));
        string Refused(string keys) => Assert.Throws<InputException>(() => Compare(keys, 0.1)).Message;
        static IEnumerable<double> Means(Scenario scenario) =>
            scenario.Results().Rows.Where(row => row.Metric == "sinr_db_mean").Select(row => Math.Round(row.Value, 6));

        Assert.Contains("the channel 'b' is 20.0 dB weaker than that of the channel 'a'", Refused(""));
        Assert.Contains("than that of the model awgn", Refused("channel.model=awgn,b antenna.ports=1 link.users=1"));
        Assert.Equal([0, -20], Means(Compare("channel.scaling=none", 0.1)));
        Assert.Equal([0, 0], Means(Compare("channel.scaling=unit-power", 0.1)));
        Assert.Contains(Compare("", 0.9).Files.Notes, note => note.Contains("multiplied by 1.111 (+0.92 dB)"));
    }

    [Fact]
    public void A_files_subcarriers_are_not_pooled_to_estimate_the_covariance()
    {
        var samples = Of(new(20, 8, 4, 24), (_, _, _, _) => random.Gaussian());
        var means = On("receiver.rf_chains=4 receiver.covariance=perfect,residual stop.trials=20", samples).Results().Rows
            .Where(row => row.Metric == "sinr_db_mean").ToList();
        Assert.Equal(means[0].Value, means[1].Value, 0.1);
    }

    [Fact]
    public void A_spike_that_would_set_the_noise_is_refused_with_what_it_costs()
    {
        // (7 + 100²) / 8 is 31.0 dB.
        MemorySamples Spiked(params int[] skipped) => Of(
            new(4, 1, 1, 8), (_, _, _, f) => f == 5 ? 100 : 1, new() { SkippedSubcarriers = skipped, CanSkipSubcarriers = skipped.Length > 0 });
        Assert.Matches("subcarrier 5 is 40 dB above .* lose 31.0 dB of SNR. Take it out of the array", Refusal(Spiked()));
        Assert.Contains("channel.skip_subcarriers = \"0,5\"", Refusal(Spiked(0)));
        Assert.Null(Refusal(Spiked(5)));
        Assert.Contains("channel.scaling = \"none\"", Assert.Throws<InputException>(() => On("", Spiked())).Message);
        Assert.Empty(On("channel.scaling=none", Spiked()).Warnings);
    }

    [Fact]
    public void So_are_samples_far_above_all_others()
    {
        Assert.Matches("sample 17 is 40 dB above .* lose 20.0 dB", Refusal(Of(new(100, 2, 2, 1), (i, _, _, _) => i == 17 ? 100 : 1)));
        Assert.Contains("3 samples, led by", Refusal(Of(new(100, 8, 2, 1), (i, _, _, _) => random.Gaussian() * (i % 40 == 0 ? 30 : 1))));
    }

    [Fact]
    public void A_channels_own_peaks_are_no_cause()
    {
        SampleSet Selective(int subcarriers)
        {
            Complex[] taps = [.. Enumerable.Range(0, 1 + random.Next(subcarriers)).Select(_ => random.Gaussian())];
            Complex Gain(int f) =>
                taps.Select((tap, k) => tap * Complex.FromPolarCoordinates(1, 2 * Math.PI * k * f / subcarriers)).Aggregate(Complex.Add);
            return Of(new(1, 1, 1, subcarriers), (_, _, _, f) => Gain(f));
        }

        // Users 10 to 500 m from the site, with a path loss exponent of 3.76 and 8 dB of shadowing.
        SampleSet Cell(int samples) => Of(new(samples, 1, 1, 1), (_, _, _, _) => random.Gaussian()
            * Math.Pow(100 + 249_900 * random.NextDouble(), -3.76 / 4) * Math.Pow(10, 8 * Math.Sqrt(2) * random.Gaussian().Real / 20));

        Assert.DoesNotContain(Enumerable.Range(0, 300), i => Refusal(Selective(8 << i % 5)) is not null);
        Assert.InRange(Enumerable.Range(0, 300).Count(i => Refusal(Cell(20 << i % 6)) is not null), 0, 3);
    }

    private static string? Refusal(SampleSet samples) =>
        Record.Exception(() => samples.RefuseOutliers(samples.Survey.Power, $"give the noise"))?.Message;
}
