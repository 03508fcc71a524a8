using System.Globalization;
using System.Text.RegularExpressions;
using Fama.Simulation.Engine;

namespace Fama.Simulation.Tests.Engine;

public sealed class LongSearchTests
{
    private const string Wideband = "preset=6ghz-compact channel.model=cdl-c receiver.method=eps receiver.rf_chains=3 stop.trials=1e9";

    [Fact]
    public void A_short_search_is_not_announced() => Assert.Null(LongSearch.Notice(Runs.With("receiver.method=eps"), 1, 1));

    [Fact]
    public void The_time_follows_the_subcarriers_that_selection_looks_at()
    {
        // With few users the mean SINR takes all 12 subcarriers of each PRB, and an estimate takes one.
        double all = Days("receiver.objective=sinr"), estimated = Days("receiver.covariance=residual");
        Assert.Equal(12, all / estimated, 0.01);
        Assert.Equal(all, Days("receiver.csi_error_db=-20"));
        Assert.InRange(Days(""), 1, estimated / 2);
    }

    private static double Days(string assignments)
    {
        string notice = LongSearch.Notice(Runs.With($"{Wideband} {assignments}"), 1, 1)!;
        return double.Parse(Regex.Match(notice, @"about (\d+) days").Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
