using System.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Datasets;
using Fama.Simulation.Tests.ChannelFiles;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Tests.Receivers;

/// <summary>Sounding and spacing on a user's samples, and what a dataset holds of a sounding.</summary>
public sealed class SoundedFileTests : IDisposable
{
    private const string Line = "antenna.ports=9 antenna.size=1 ", Even = "sounding.observed_ports=3 sounding.pattern=even ";

    private readonly TempFolder folder = new();

    public SoundedFileTests() => Save("a.npz", index => TestArrays.Gain(index));

    public void Dispose() => folder.Dispose();

    // The second file turns every port that is not observed by its own phase, and so has the same mean power.
    [Theory]
    [InlineData("ips")]
    [InlineData("multistart")]
    [InlineData("cuma")]
    public void Ports_that_are_not_observed_play_no_part_in_the_choice(string method)
    {
        Save("b.npz", index => TestArrays.Gain(index) * (index[1] % 4 == 0 ? 1 : Complex.Exp(new(0, index[1] * (index[2] + 1)))));
        List<PortChoice> Choices(string file)
        {
            Scenario scenario = Load($"{Line} {Even} receiver.method={method}", file);
            var replay = new Replay(scenario, scenario.Points[0], TestContext.Current.CancellationToken);
            return [.. Enumerable.Range(0, 20).Select(trial => replay.Run(trial)).Select(_ => replay.Choice)];
        }

        (List<PortChoice> a, List<PortChoice> b) = (Choices("a.npz"), Choices("b.npz"));
        Assert.Equal(a.Select(choice => choice.Chains), b.Select(choice => choice.Chains));
        Assert.NotEqual(a.Average(choice => choice.SinrDb), b.Average(choice => choice.SinrDb), 0.01);
    }

    [Fact]
    public void Exported_draws_and_their_antenna_give_the_models_own_results()
    {
        const string Receiver = "link.snr_db=60 sounding.observed_ports=9 receiver.min_spacing=0.8 stop.trials=60 ";
        new ChannelDataset(Runs.With(""), 60, 1).Write(folder["h.npz"], 1, null, TestContext.Current.CancellationToken);
        Scenario stored = Load(Receiver + "antenna.ports=5x3 antenna.size=3x1.6 channel.axes=sample,port,user", "h.npz");
        Assert.Equal(Runs.With(Receiver).Results().One("sinr_db_mean").Value, stored.Results().One("sinr_db_mean").Value, 0.1);
    }

    [Fact]
    public void Unscaled_gains_are_reconstructed_with_their_own_mean_power()
    {
        const string Keys = Line + "sounding.observed_ports=5 channel.scaling=none ";
        Save("weak.npz", index => 1e-3 * TestArrays.Gain(index));
        double expected = Load(Keys + "link.snr_db=0").Results().One("sinr_db_mean").Value;
        Assert.Equal(expected, Load(Keys + "link.snr_db=60", "weak.npz").Results().One("sinr_db_mean").Value, 1e-4);
    }

    [Fact]
    public void Each_size_of_a_sweep_has_its_own_antenna()
    {
        const string Keys = "antenna.ports=9 sounding.observed_ports=4 receiver.min_spacing=0.3 ";
        foreach (var rows in Load(Keys + "antenna.size=['1','3']").Results().Rows.GroupBy(row => row["size"]))
            Assert.Equal(Load($"{Keys} antenna.size={rows.Key}").Results().Rows.Numbers(), rows.Numbers());
    }

    [Theory]
    [InlineData("sounding.observed_ports=3", "Add antenna.ports (9 for a line")]
    [InlineData("sounding.observed_ports=3 preset=6ghz-sparse", "Add antenna.ports")]
    [InlineData("sounding.observed_ports=3 preset=6ghz-sparse antenna.ports=3x3", "Add antenna.size")]
    [InlineData(Even + "sounding.prior=none", "Add antenna.ports")]
    [InlineData("receiver.min_spacing=0.1 antenna.ports=9", "Add antenna.size")]
    [InlineData("receiver.method=fixed antenna.ports=3x3", "Add antenna.size")]
    [InlineData("sounding.observed_ports=3 antenna.ports=5x2 antenna.size=1x1", "is 10 ports, and the samples have 9")]
    [InlineData("channel.doppler_hz=10 receiver.delay_ms=1", "cannot be aged. Leave out receiver.delay_ms")]
    public void Nothing_is_made_up_for_a_file(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(keys)).Message);

    [Theory]
    [InlineData("", 0, 4, 8)]
    [InlineData("antenna.ports=3x3 antenna.size=1x1", 0, 2, 8)]
    [InlineData("antenna.ports=3x3 antenna.size=1x1 sounding.observed_ports=9 sounding.prior=none", 0, 2, 8)]
    public void A_fixed_array_is_spread_over_the_antenna_that_is_given(string keys, params int[] expected)
    {
        Scenario scenario = Load($"receiver.method=fixed receiver.rf_chains=3 {keys}");
        var replay = new Replay(scenario, scenario.Points[0], TestContext.Current.CancellationToken);
        replay.Run(0);
        Assert.Equal(expected, replay.Choice.Ports);
    }

    [Fact]
    public void Even_ports_without_a_prior_need_no_size() =>
        Assert.NotEmpty(Load(Even + "sounding.prior=none antenna.ports=9").Results().Rows);

    // The subcarriers of a band are sounded in the middle of each resource block.
    [Theory]
    [InlineData("finite-scattering", 1, 0)]
    [InlineData("cdl-c carrier.prbs=2 channel.delay_spread_ns=500", 2, 18)]
    public void A_dataset_has_the_observed_ports_their_measurements_and_the_aged_channel(string model, int sounded, int subcarrier)
    {
        Scenario scenario = Runs.With(
            $"channel.model={model} link.snr_db=30 sounding.observed_ports=7 "
            + "channel.doppler_hz=100 receiver.delay_ms=1");
        new ChannelDataset(scenario, 30, indexBase: 1).Write(folder["d.npz"], 2, null, TestContext.Current.CancellationToken);
        (List<Channel> gains, List<Channel> measured, List<Channel> aged) = (Read("H"), Read("measurements"), Read("H_aged"));
        Channel listed = Read("observed", "port")[0];
        int[] observed = [.. Enumerable.Range(0, listed.Ports).Select(m => (int)listed[m, 0].Real - 1)];
        double Mean(Func<int, int, int, double> term) =>
            Enumerable.Range(0, 30 * 7 * 6).Average(i => term(i / 42, i / 6 % 7, i % 6));

        Assert.Equal(PortInterpolator.PortsToObserve(new FluidAntenna((5, 3), (3, 1.6)), 7, Noise.FromPower(1e-3 / 6)), observed);
        Assert.Equal(sounded, measured[0].Subcarriers);
        double error = Mean((k, m, u) => Math.Pow((measured[k][m, u, sounded - 1] - gains[k][observed[m], u, subcarrier]).Magnitude, 2));
        Assert.Equal(1, error / (1e-3 / 6), 0.12);

        // The mean square change is 2·(1 − J0(0.2π)).
        Assert.Equal(0.1926, Mean((k, m, u) => Math.Pow((aged[k][m, u] - gains[k][m, u]).Magnitude, 2)), 0.04);
    }

    private List<Channel> Read(string name, string? axes = null)
    {
        var gains = new Formats.ReadOptions { Columns = "gain" };
        using var file = ChannelFile.Open(new ChannelSource(folder["d.npz"]) { Variable = name, Axes = axes, Options = gains });
        return file.Channels();
    }

    private void Save(string name, Func<int[], Complex> gain) => folder.Save(name, TestArrays.Make("H", [20, 9, 3, 2], gain));

    private Scenario Load(string keys, string file = "a.npz") => Scenario.Parse(
        $"channel = {{ model = 'file', path = '{folder[file]}', axes = 'sample,port,user,subcarrier' }}\n"
        + "receiver = { method = 'ips', rf_chains = 2 }\nstop.trials = 20",
        overrides: keys.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
