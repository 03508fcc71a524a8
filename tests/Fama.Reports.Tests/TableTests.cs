using Fama.Simulation;

namespace Fama.Reports.Tests;

public class TableTests
{
    [Fact]
    public void The_swept_key_goes_down_and_the_curves_across()
    {
        var results = Made.Results(
            "users,method,rf_chains",
            "6,ss,2,ser,0.4984,0.4951,0.5017,2000",
            "6,ips,2,ser,0.0123,0.011,0.0131,2000",
            "4,ss,2,ser,0.9999,0.9991,0.99999,2000",
            "4,ips,2,ser,0,0,0.00184,2000");
        Assert.Equal(
            """
            2 RF chains

            Symbol error rate [95% interval], 2,000 trials
            users  IPS                       SS
            -----  ------------------------  ------------------------
                4  0       [0, 1.9e-3]       1.00e+0 [9.9e-1, 1]
                6  1.23e-2 [1.1e-2, 1.4e-2]  4.98e-1 [4.9e-1, 5.1e-1]

            """.ReplaceLineEndings("\n"),
            Report.Table(results));
    }

    [Fact]
    public void Each_metric_has_its_own_interval_and_trials()
    {
        var results = Made.Results("outage_db", ",sinr_db_mean,12.5,12.25,12.75,128", "-3,outage,2.5e-5,1.6e-5,3.7e-5,1000000");
        string[] lines = Report.Table(results).Split('\n');
        Assert.Contains("Outage probability at threshold -3 dB: 2.50e-5 [1.6e-5, 3.7e-5] from 1,000,000 trials", lines);
        Assert.Contains("Mean SINR (dB): 12.50 [12.25, 12.75] from 128 trials", lines);
    }

    [Fact]
    public void A_rare_outage_without_an_interval_says_so()
    {
        string table = Report.Table(Made.Results("ports", "9,outage,1e-9,5e-10,2e-9,900", "14,outage,3e-15,,,1800"));
        Assert.Matches(@"9 +1.00e-9 \[5.0e-10, 2.0e-9\] +900\n +14 +3.00e-15 \[no interval\] +1,800", table);
    }

    [Fact]
    public void A_large_sweep_is_summarised_within_the_width()
    {
        var rows =
            from method in Declared.MethodNames.Take(8)
            from users in Enumerable.Range(2, 10)
            from threshold in Enumerable.Range(-20, 60)
            select $"{method},{users},{threshold},outage,0.5,0.4,0.6,100";
        string[] lines = Report.Table(Made.Results("method,users,outage_db", rows)).TrimEnd().Split('\n');

        Assert.InRange(lines.Length, 10, 48);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
        int shown = lines.Sum(line => line.Split("5.00e-1").Length - 1);
        Assert.Equal($"These are {shown} of 4,800 values. All are in results.csv.", lines[^1]);
    }

    [Fact]
    public void A_run_and_its_folder_give_one_table_that_names_the_set_up_and_the_seed()
    {
        using var folder = new TempFolder();
        var scenario = Scenario.Load(Repository.File("examples/quickstart.toml"), ["stop.trials=4", "seed=7", "channel.paths=1"]);
        string table = Report.Table(Simulation.Storage.RunFolder.Run(scenario, folder.Path, new(), TestContext.Current.CancellationToken));

        Assert.StartsWith("6 GHz compact, 1 path, SNR 35 dB, 8 RF chains, QPSK, seed 7\n", table);
        Assert.Equal(table, Report.Table(Results.Read(folder.Path)));
    }

    [Fact]
    public void A_users_text_cannot_command_the_terminal() =>
        Assert.DoesNotContain('\e', Report.Table(Made.Sweep(["\e[2Jmine", "ips"], [2])));

    [Theory]
    [InlineData("a,b\n1,2\n", "line 1")]
    [InlineData("users,metric,value,ci_low,ci_high,trials\n1,ser,0.1,0,1,5\n2,ser,0.1\n", "line 3")]
    [InlineData("users,metric,value,ci_low,ci_high,trials\n1,ser,often,0,1,5\n", "line 2")]
    public void A_damaged_file_is_refused_by_line(string text, string place)
    {
        using var folder = new TempFolder();
        Assert.Contains(place, Assert.Throws<InputException>(() => Results.Read(folder.Write("results.csv", text))).Message);
    }
}
