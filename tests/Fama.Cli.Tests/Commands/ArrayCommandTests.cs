using Fama.Formats;
using Fama.Formats.Writing;

namespace Fama.Cli.Tests.Commands;

public sealed class ArrayCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_command_that_inspect_offers_runs()
    {
        Save("sweep.npy", [3, 2000]);
        string[] offers = Offers("sweep.npy");
        Assert.Equal(3, offers.Length);
        Assert.All(offers, offer => Run(offer).Succeeded());
    }

    [Theory]
    [InlineData(new long[] { 2, 3, 30 }, "its axes have no names")]
    [InlineData(new long[] { 1, 1, 16, 1, 2, 3, 24 }, "--axes sample,sample,port,user,user,sample,subcarrier")]
    public void Inspect_does_not_guess_the_order_of_many_axes(long[] shape, string question)
    {
        Save("h.npy", shape);
        string output = Run("inspect h.npy").Succeeded().Output;
        Assert.Contains(question, output, StringComparison.Ordinal);
        Assert.DoesNotContain("fama select", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("channels s.toml --count 1")]
    [InlineData("replay s.toml")]
    public void A_dataset_for_NumPy_needs_the_base_of_its_ports_and_every_one_stores_it(string command)
    {
        File.WriteAllText(folder["s.toml"], """
            channel.model = "independent"
            antenna.ports = 1
            link.users = 1
            receiver.method = "ips"
            receiver.rf_chains = 1
            """);
        Run($"{command} --out d.npz").Refused("--index-base 0");
        Run($"{command} --out d.npz --index-base 0").Succeeded();
        Run($"{command} --out d.mat").Succeeded();
        Assert.Equal((0, 0), (Only("d.npz", "ports"), Only("d.npz", "index_base")));
        Assert.Equal((1, 1), (Only("d.mat", "ports"), Only("d.mat", "index_base")));
    }

    [Fact]
    public void A_dataset_holds_a_runs_trials_only_with_a_seed_in_the_command()
    {
        File.WriteAllText(folder["s.toml"], """
            seed = 5
            channel.model = "independent"
            antenna.ports = 1
            link.users = 1
            receiver.method = "ips"
            receiver.rf_chains = 1
            """);
        double[] Sinrs(string command)
        {
            Run($"{command} --out d.mat").Succeeded();
            using var file = ArrayFile.Open(folder["d.mat"]);
            return file.Find("sinr_db").Single().Open().ReadAll().Real;
        }

        double[] seen = Sinrs("channels s.toml --count 50 --set seed=5"), heldOut = Sinrs("channels s.toml --count 50");
        Assert.Equal(seen[2], Sinrs("replay s.toml --trial 3").Single());
        Assert.Empty(heldOut.Intersect(seen));
        Assert.Empty(heldOut.Intersect(Sinrs("channels s.toml --count 50 --set seed=1")));
        Assert.Equal(heldOut, Sinrs("channels s.toml --count 50"));
    }

    [Theory]
    [InlineData("port,user,amplitude", "")]
    [InlineData("port,user,level", " --columns db")]
    public void Sizes_without_phases_serve_only_one_port(string headings, string columns)
    {
        folder.Write("h.csv", $"{headings}\n1,1,2\n1,2,1\n2,1,1\n2,2,3\n");
        folder.Write("s.toml", "channel = { model = 'file', path = 'h.csv' }\nreceiver = { method = 'ips', rf_chains = 2 }");
        Assert.All(Offers($"h.csv{columns}"), offer => Run(offer).Succeeded());
        Run($"select h.csv --rf-chains 2{columns}").Refused("no phases");
        Run($"select h.csv --rf-chains 1 --method cuma{columns}").Refused("no phases");
        Run("select h.csv --rf-chains 2 --columns gain").Succeeded();

        string run = $"run s.toml --no-plots --set stop.trials=1{columns.Replace("--columns ", "--set channel.columns=")}";
        Run(run).Refused("no phases");
        Run($"{run} --set link.users=1").Succeeded();
    }

    private double Only(string name, string variable)
    {
        using var file = ArrayFile.Open(folder[name]);
        return file.Find(variable).Single().Open().ReadAll().Real.Single();
    }

    private void Save(string name, long[] shape)
    {
        var array = new OutputArray("H", OutputArray.Complex, shape);
        double[] numbers = [.. Enumerable.Range(0, 2 * (int)array.Entries).Select(i => Math.Sin((double)i * i))];
        ArrayWriter.Write(folder[name], [array], append => append(0, numbers));
    }

    private string[] Offers(string name) =>
    [
        .. Run($"inspect {name}").Succeeded().Output.Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => line.StartsWith("fama ", StringComparison.Ordinal)).Select(line => line["fama ".Length..]),
    ];

    private Tool Run(string line) => Tool.Run(folder, line.Split(' '));
}
