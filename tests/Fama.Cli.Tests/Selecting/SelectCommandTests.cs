using System.Numerics;
using System.Text.Json;

namespace Fama.Cli.Tests.Selecting;

public sealed class SelectCommandTests : IDisposable
{
    private const string Header = "sample,method,ports,sinr_db\n";

    private readonly TempFolder folder = new();

    public SelectCommandTests() => File.Copy(Fixture("cases/matlab.csv"), folder["H.csv"]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--rf-chains 2", "1,ips,1 2,13.428985\n")]
    [InlineData("--rf-chains 5 --method IPS,dps --index-base 0", "0,ips,0 1 2 3 4,25.533288\n0,dps,0 1 2 3 4,25.533288\n")]
    public void The_reference_channel_gives_its_known_result(string options, string rows)
    {
        var run = Run($"select H.csv --noise-power 0.01 --format csv {options}").Succeeded();
        Assert.Equal(Header + rows, run.Output);
        Assert.Contains("as port,user: 1 sample of 5 ports and 3 users", run.Errors, StringComparison.Ordinal);
    }

    // With one user the strongest ports are the best, and here they are neighbours.
    [Theory]
    [InlineData("", "1 2")]
    [InlineData("--min-spacing 0.3 --size 1", "2 4")]
    [InlineData("--min-spacing 0.6 --size 1x1 --grid 2x3", "2 4")]
    [InlineData("--min-spacing 0.6 --size 1x1 --grid 3x2", "1 2")]
    public void The_ports_keep_a_least_spacing(string options, string ports)
    {
        folder.Write("line.csv", "port,h\n1,5i\n2,6i\n3,1i\n4,3i\n5,1i\n6,2i\n");
        var run = Run($"select line.csv --rf-chains 2 --format csv {options}".Trim()).Succeeded();
        Assert.StartsWith($"{Header}1,ips,{ports},", run.Output);
    }

    // The corners of the grid, and even steps along the line.
    [Theory]
    [InlineData("--size 1x1 --grid 3x3", "1 3 7 9")]
    [InlineData("--size 1", "1 3 6 9")]
    public void Fixed_ports_are_spread_over_the_antenna(string options, string ports)
    {
        folder.Write("nine.csv", "port,h\n" + string.Concat(Enumerable.Range(1, 9).Select(port => $"{port},1i\n")));
        Assert.StartsWith($"{Header}1,fixed,{ports},", Run($"select nine.csv --rf-chains 4 --method fixed --format csv {options}").Succeeded().Output);
    }

    [Theory]
    [InlineData("Python call", "rho takes values from 0 to 1, not 2.")]
    [InlineData("Matlab call", "'cuma_rho' takes values from 0 to 1, not 2.")]
    [InlineData("Command call", "--cuma-rho takes values from 0 to 1, not 2.")]
    public void A_program_gets_its_reply_in_a_file_and_in_its_own_words(string caller, string text)
    {
        var run = Run($"--reply reply.jsonl {caller} select H.csv --rf-chains 2 --method cuma --cuma-rho 2");
        Assert.Equal((2, ""), (run.ExitCode, run.Errors));
        var said = JsonElement.Parse(Assert.Single(File.ReadAllLines(folder["reply.jsonl"])));
        Assert.Equal(("error", text), (said.GetProperty("kind").GetString(), said.GetProperty("text").GetString()));
    }

    [Fact]
    public void The_weights_in_json_achieve_the_reported_sinr()
    {
        Complex[][] ports = [[new(0.5, 1.25), new(-0.75, -0.5), new(0.25, 0.5)], [1.5, new(0.25, -1), new(-1.25, 0.75)]];
        using var json = JsonDocument.Parse(Run("select H.csv --rf-chains 2 --noise-power 0.01 --format json --method ips,cuma").Succeeded().Output);
        var weights = json.RootElement[0].GetProperty("weights");
        IEnumerable<double> Part(string name) => weights.GetProperty(name).EnumerateArray().Select(number => number.GetDouble());
        Complex[] w = [.. Part("re").Zip(Part("im"), (re, im) => new Complex(re, im))];
        double Power(int user) => Math.Pow(Complex.Abs(w[0] * ports[0][user] + w[1] * ports[1][user]), 2);
        Assert.Equal(13.428985, 10 * Math.Log10(Power(0) / (Power(1) + Power(2) + 0.01 * w.Sum(weight => Math.Pow(weight.Magnitude, 2)))), 1e-6);
        Assert.Equal(2, json.RootElement[1].GetProperty("chains").GetArrayLength());
    }

    // Ports 1 and 2 cancel the interferer when they are summed, which leaves |2j|² over two ports' noise.
    [Fact]
    public void Greedy_sum_gives_its_chains_and_draws_them()
    {
        folder.Write("pair.csv", "port,user,h\n1,1,1i\n1,2,3\n2,1,1i\n2,2,-3\n3,1,1i\n3,2,5\n");
        const string Options = "--rf-chains 1 --noise-power 0.01 --method greedy-sum --chain-ports apart --cuma-max-ports 2 --effort 2";
        using var json = JsonDocument.Parse(Run($"select pair.csv {Options} --format json --plot p.svg").Succeeded().Output);
        Assert.Equal("[[1, 2]]", json.RootElement[0].GetProperty("chains").GetRawText());
        Assert.Equal(10 * Math.Log10(200), json.RootElement[0].GetProperty("sinr_db").GetDouble(), 1e-9);
        Assert.Contains("Greedy sum: 23.0 dB. The ports that each", File.ReadAllText(folder["p.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bad_sample_is_named_and_the_others_go_on_with_weights_for_each_subcarrier()
    {
        folder.Write("wide.csv", "sample,subcarrier,port,h\n1,1,1,NaN\n1,2,1,1i\n1,3,1,0\n2,1,1,1i\n2,2,1,2i\n2,3,1,0\n");
        var run = Run("select wide.csv --rf-chains 1 --noise-power 1 --out r.json").Succeeded();
        Assert.Contains("sample 1 has NaN", run.Errors, StringComparison.Ordinal);
        using var json = JsonDocument.Parse(File.ReadAllText(folder["r.json"]));
        var row = Assert.Single(json.RootElement.EnumerateArray());
        Assert.Equal((2, "[1, 2]"), (row.GetProperty("sample").GetInt32(), row.GetProperty("subcarriers").GetRawText()));
        Assert.Equal(10 * Math.Log10(Math.Sqrt(2 * 5) - 1), row.GetProperty("sinr_db").GetDouble(), 1e-9);
        Assert.Equal(-2, row.GetProperty("weights").GetProperty("im")[1][0].GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("select H.csv --rf-chains 6", "--rf-chains 6 is more than the 5 ports")]
    [InlineData("select H.csv --rf-chains 2 --snr-db 10 --noise-power 1", "Give one of them")]
    [InlineData("select H.csv --rf-chains 2 --noise-power -20", "linear, not in dB")]
    [InlineData("select H.csv --rf-chains 2 --noise-power 1e-40", "the limits are -100 to 300 dB")]
    [InlineData("select H.csv --rf-chains 2 --method isp", "Did you mean ips?")]
    [InlineData("select H.csv --rf-chains 1 --method fast", "Run it in a scenario")]
    [InlineData("select H.csv --rf-chains 2 --out ./H.csv", "would replace H.csv")]
    [InlineData("select H.csv --rf-chains 2 --min-spacing 0.5", "Add --size in wavelengths")]
    [InlineData("select H.csv --rf-chains 2 --min-spacing 0.5 --size 2x1", "Add --grid")]
    [InlineData("select H.csv --rf-chains 2 --min-spacing 0.5 --size 2 --method ips,cuma", "cuma cannot keep its ports apart")]
    [InlineData("select H.csv --rf-chains 2 --min-spacing 0.5 --size 2 --method greedy-sum", "greedy-sum cannot keep its ports apart")]
    [InlineData("select H.csv --rf-chains 3 --min-spacing 1 --size 2", "3 RF chains may not fit")]
    [InlineData("select H.csv --rf-chains 2 --grid 5x1", "--grid would have no effect")]
    [InlineData("select H.csv --rf-chains 2 --grid 2x3 --plot p.svg", "--grid 2x3 is 6 ports, and the samples have 5")]
    [InlineData("select H.csv --rf-chains 2,3", "--rf-chains takes one value")]
    [InlineData("channels s.toml --count 5 --out d.csv", ".npz, .mat or .npy")]
    public void Bad_input_is_refused_in_one_line(string arguments, string cause)
    {
        Run(arguments).Refused(cause);
        Assert.Equal(File.ReadAllBytes(Fixture("cases/matlab.csv")), File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void Columns_are_stated_and_told_and_options_without_effect_are_named()
    {
        folder.Write("db.csv", "-3.5\n20\n-30\n");
        var run = Run("select db.csv --rf-chains 1 --noise-power 1 --format csv --columns dB --effort 5 --phase deg").Succeeded();
        Assert.Equal(Header + "1,ips,2,20.000000\n", run.Output);
        Assert.Contains("Columns: 1 as db", run.Errors, StringComparison.Ordinal);
        Assert.Contains("warning: --effort has no effect: it is for method = \"multistart\"", run.Errors, StringComparison.Ordinal);
        Assert.Contains("the unit of phase has no effect", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void The_command_that_inspect_suggests_runs()
    {
        File.Copy(Fixture("peers/h5py-7.3.mat"), folder["w.mat"]);
        string[] lines = Run("inspect w.mat").Succeeded().Output.Split('\n');
        Assert.Contains(lines, line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["s(2).gain", "3x4", "complex128"]);
        Run(lines.First(line => line.StartsWith("  fama ", StringComparison.Ordinal))[7..].Replace("'", "")).Succeeded();
    }

    [Fact]
    public void Names_stay_text_in_the_terminal_and_in_a_plot()
    {
        folder.Write("a&b.csv", "h1,h2,\u001b[2Jnote\n1i,2i,x\n3i,1i,y\n");
        var run = Run("select a&b.csv --rf-chains 1 --plot map.svg").Succeeded();
        Assert.Contains(@"\u001b[2Jnote", run.Errors, StringComparison.Ordinal);
        Assert.Contains("a&amp;b.csv", File.ReadAllText(folder["map.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_dataset_never_replaces_the_file_that_it_is_drawn_from()
    {
        folder.Write("s.toml", "preset = \"6ghz-sparse\"\n[link]\nusers = 3\n[receiver]\nmethod = \"ips\"\nrf_chains = 2\n");
        Run("channels s.toml --count 1e1 --out d.npy --index-base 0").Succeeded();
        Assert.Equal(11, Run("select d.npy --rf-chains 2 --format csv").Succeeded().Output.Count(c => c == '\n'));
        Run("channels s.toml --count 5 --out d.npy --index-base 0 --set channel.model=file --set channel.path=d.npy").Refused("would replace");
    }

    private static string Fixture(string name) => Repository.File($"tests/Fama.Formats.Tests/Fixtures/{name}");

    private Tool Run(string arguments) => Tool.Run(folder, arguments.Split(' '));
}
