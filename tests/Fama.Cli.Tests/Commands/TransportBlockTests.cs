using System.Text.Json;

namespace Fama.Cli.Tests.Commands;

public sealed class TransportBlockTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Without_a_payload_it_prints_the_sizes_alone()
    {
        var block = Json("--mcs 0 --prbs 52");
        Assert.Equal([1928, 2, 1, 208], new[] { "tbs", "base_graph", "code_blocks", "lifting_size" }.Select(name => block.GetProperty(name).GetInt32()));
        Assert.False(block.TryGetProperty("coded", out _));
    }

    [Fact]
    public void Coded_bits_match_a_vector_of_each_redundancy_version()
    {
        var rows = File.ReadLines(Repository.File("tests/Fama.Nr.Tests/Fixtures/dlsch.jsonl"))
            .Select(line => JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(line)!)
            .DistinctBy(row => row["rv"].GetInt32()).ToArray();

        Assert.Equal(4, rows.Length);
        Assert.All(rows, row => Assert.Equal(
            row["coded_hex"].GetString(),
            Json($"--mcs {row["mcs"]} --prbs {row["prb"]} --re-per-prb {row["re_per_prb"]} --mcs-table {row["mcs_table"]} "
                + $"--rv {row["rv"]} --payload {row["payload_hex"]}")
                .GetProperty("coded").GetString()));
    }

    [Theory]
    [InlineData("--mcs 28 --prbs 1 --mcs-table 2", "Use 0 to 27")]
    [InlineData("--mcs 0 --prbs 276", "--prbs is 276")]
    [InlineData("--mcs 0 --prbs 1 --rv 4", "--rv is 4")]
    [InlineData("--mcs 0 --prbs 1 --payload c0ffee", "Give 8 digits")]
    [InlineData("--mcs 0 --prbs 1 --payload coffee42", "at digit 2")]
    public void Bad_input_is_refused_with_its_fix(string options, string cause) => Run(options).Refused(cause);

    private Tool Run(string options) => Tool.Run(folder, ["transport-block", .. options.Split(' ')]);

    private JsonElement Json(string options) => JsonSerializer.Deserialize<JsonElement>(Run(options).Succeeded().Output);
}
