using System.Text;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Tests.ChannelFiles;

/// <summary>Tables that give a wrong SINR if they are read at face value.</summary>
public sealed class DoubtfulTableTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Blocks_can_be_read_as_samples()
    {
        using var file = ChannelFile.Open(Fixture("blocks.txt") with { Axes = "sample,port,user" });
        int[][] pairs = [.. from second in Enumerable.Range(0, 6) from first in Enumerable.Range(0, second) select new[] { first, second }];
        double Best(int sample) => Math.Round(pairs.Max(pair => SinrDb(file, sample, pair)), 3);
        Assert.Equal((2L, 17.124, 12.497), (file.Shape.Samples, Best(0), Best(1)));
    }

    [Theory]
    [InlineData("newline_label.csv", 35.681, 2, 5)]
    [InlineData("newline_cell.csv", 24.411, 0, 5)]
    public void A_quoted_line_break_ends_no_row(string name, double sinrDb, params int[] ports)
    {
        using var file = ChannelFile.Open(Fixture(name));
        Assert.Equal(sinrDb, SinrDb(file, 0, ports), 1e-3);
    }

    [Theory]
    [InlineData("1i,2i\n3i,4i\n\n5i,6i\n7i,8i", "If each is a sample, give --axes sample,port,user")]
    [InlineData("gain1,gain2\n0.5,2\n3,4", "Give --columns db")]
    [InlineData("port,user,h\n1,1,0.5\n2,1,3", "Give --columns db")]
    [InlineData("jam_re,jam_im,wanted_re,wanted_im\n1,2,3,4\n5,6,7,8", "Give --user 2 if it is, or --user 1 for the first")]
    [InlineData("Interferer 1,1i,2i\nDesired,3i,4i", "Give --user 2")]
    [InlineData("port,user,h\n1,jammer,1i\n1,target,2i", "Give --user 2")]
    [InlineData("Amplitude;Phase (°)\n1;90\n2;0", "save the file as UTF-8")]
    [InlineData("|h|²;Phase_deg\n1;90\n2;0", "save the file as UTF-8")]
    [InlineData("Realteil;Imaginärteil\n0,5;90\n2;0", "save the file as UTF-8")]
    public void The_refusal_says_what_settles_the_doubt(string text, string advice)
    {
        File.WriteAllText(folder["h.csv"], text, Encoding.Latin1);
        string message = Assert.Throws<InputException>(() => ChannelFile.Open(new(folder["h.csv"]))).Message;
        Assert.Contains(advice, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Amplitude 1,Amplitude 2\n0.5,2\n3,4", null, 2)]
    [InlineData("0.5,2\n3,4", "port,reim", 1)]
    public void Headings_or_axes_may_say_what_real_numbers_are(string text, string? axes, int users)
    {
        folder.Write("h.csv", text);
        using var file = ChannelFile.Open(new(folder["h.csv"]) { Axes = axes });
        Assert.Equal((users, 3.0), (file.Shape.Users, file.Channels()[0][1, 0].Real));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("[1, 2]")]
    public void A_scenario_must_name_the_wanted_user_if_the_headings_put_it_last(string user)
    {
        folder.Write("h.csv", "Interferer,Desired\n1i,3i\n3i,1i");
        folder.Write("s.toml", "channel = { model = 'file', path = 'h.csv' }\nreceiver = { method = 'ips', rf_chains = 1 }");
        string message = Assert.Throws<InputException>(() => Scenario.Load(folder["s.toml"])).Message;
        Assert.Contains("Give channel.user = 2", message, StringComparison.Ordinal);
        Assert.NotEmpty(Scenario.Load(folder["s.toml"], [$"channel.user={user}"]).Files.Facts);
    }

    private static ChannelSource Fixture(string name) => new(Repository.File($"tests/Fama.Simulation.Tests/Fixtures/tables/{name}"));

    private static double SinrDb(ChannelFile file, int sample, int[] ports) =>
        10 * Math.Log10(file.Channels()[sample].Sinr(ports, BatchSelection.NoiseAt(file, 35)));
}
