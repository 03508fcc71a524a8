namespace Fama.Simulation.Tests.Engine;

public class SideBySideTests
{
    // Without fading every SINR is exactly 0 dB, which is no outage at that threshold.
    [Theory]
    [InlineData("rich-scattering antenna.size=1 link.users=3")]
    [InlineData("awgn link.users=1 link.snr_db=0")]
    public void Many_thresholds_give_the_outages_of_each_alone(string model)
    {
        string settings = $"channel.model={model} antenna.ports=9 receiver.method=[ss,random] receiver.rf_chains=1 stop.trials=3001";
        Results many = Runs.Of($"{settings} measure.outage_db=-20:0.25:20").Results();
        foreach (string db in (string[])["-20", "0", "0.25", "7.5"])
        {
            Results alone = Runs.Of($"{settings} measure.outage_db={db}").Results();
            string[] expected = alone.Rows.Where(row => row.Metric == "outage").Numbers();
            Assert.Equal(2, expected.Length);
            Assert.Equal(expected, many.Rows.Where(row => row["outage_db"] == db).Numbers());
        }
    }

    // Beside the method random, every trial runs alone.
    [Theory]
    [InlineData("channel.model=rich-scattering antenna.ports=100 antenna.size=2 link.users=[1,2,5] link.snr_db=[-100,35,300]")]
    [InlineData("channel.model=rich-scattering antenna.ports=1001 antenna.size=0.5 link.users=3 link.interferer_db=[-100,0,100]")]
    [InlineData("channel.model=rich-scattering antenna.ports=[1,2,3] antenna.size=[0,1,2] link.users=2")]
    [InlineData("channel.model=rich-scattering antenna.ports=9 antenna.size=0 link.users=3 link.snr_db=300")]
    [InlineData("channel.model=isotropic antenna.ports=7x6 antenna.size=1x1 link.users=4 link.snr_db=[10,130]")]
    public void Trials_side_by_side_give_the_bits_of_trials_one_by_one(string settings)
    {
        string[] Numbers(string methods) =>
            Runs.Of($"{settings} receiver.method={methods} receiver.rf_chains=1 measure.outage_db=[0,10] stop.trials=3001").Results().Rows
                .Where(row => row["method"] != "random").Numbers();

        string[] together = Numbers("[ss,fast]");
        Assert.NotEmpty(together);
        Assert.Equal(Numbers("[ss,fast,random]"), together);
    }
}
