using System.Globalization;
using System.Text.Json;

namespace Fama.Cli.Tests.Selecting;

public sealed class SelectSummaryTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Independent_samples_get_Students_interval()
    {
        // 0, 40 and 20 dB: 20 ± 4.303·20/√3.
        folder.Write("h.csv", "sample,port,h\n1,1,1i\n2,1,100\n3,1,-10i\n");
        Assert.EndsWith("Mean SINR of 3 samples: ips 20.00 dB\n95% interval: ips -29.68 to 69.68 dB\n", Select("--noise-power 1").Output);
    }

    [Fact]
    public void A_route_that_only_drifts_gets_none()
    {
        var rows = Enumerable.Range(1, 200).Select(sample => string.Create(CultureInfo.InvariantCulture, $"{sample},1,{sample}i\n"));
        folder.Write("h.csv", "sample,port,h\n" + string.Concat(rows));
        string output = Select("--snr-db 10").Output;
        Assert.DoesNotContain("95%", output);
        Assert.Contains("all 200 change too little to give an interval", output);
    }

    [Fact]
    public void A_blocked_sample_counts_and_the_rate_stands_in_for_the_mean_in_dB()
    {
        folder.Write("h.csv", "sample,port,h\n1,1,0\n1,2,0\n2,1,1i\n2,2,0\n");
        var run = Select("--noise-power 1 --format csv --plot p.svg");
        Assert.EndsWith("1,ips,1,-inf\n2,ips,1,0.000000\n", run.Output);
        Assert.Contains("Mean SINR of 2 samples: ips -inf dB", run.Errors);
        Assert.Contains("Mean rate: ips 0.50 bit/s/Hz", run.Errors);
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["p.svg"]));

        using var json = JsonDocument.Parse(Select("--format json").Output);
        Assert.Equal(JsonValueKind.Null, json.RootElement[0].GetProperty("sinr_db").ValueKind);
    }

    [Fact]
    public void A_DC_offset_is_refused_until_it_is_skipped_or_the_noise_is_given()
    {
        folder.Write("h.csv", "subcarrier,port,h\n1,1,1i\n2,1,1i\n3,1,300\n4,1,1i\n5,1,1i\n");
        Tool.Run(folder, "select", "h.csv", "--rf-chains", "1").Refused("Leave it out with --skip-subcarriers 3, or give --noise-power");
        Assert.Contains("35.00", Select("--skip-subcarriers 3").Output);
        Select("--noise-power 0.01");
    }

    private Tool Select(string options) => Tool.Run(folder, $"select h.csv --rf-chains 1 {options}".Split(' ')).Succeeded();
}
