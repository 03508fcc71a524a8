using System.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.ChannelFiles;

/// <summary>Files that are easy to misread. Most hold one channel, whose ports 2 and 3 give 14.16 dB at an SNR of 35 dB.</summary>
public class OrdinaryFileTests
{
    [Theory]
    [InlineData("index_complex.csv")]
    [InlineData("index_complex_bare.csv", "column 1 is left out")]
    [InlineData("pathloss.csv")]
    [InlineData("mag_squared.csv")]
    [InlineData("polar_with_snr.csv", "column 'snr_db' is left out")]
    [InlineData("user_block.h5")]
    [InlineData("lzf.h5")]
    [InlineData("libver_latest.h5")]
    public void The_channel_is_read(string name, string? warning = null)
    {
        using var file = ChannelFile.Open(Source(name));
        AssertUsual(file);
        Assert.Equal(warning is null ? 0 : 1, file.Assumptions.Count());
        Assert.All(file.Assumptions, assumption => Assert.Contains(warning!, assumption, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("aoa.csv", "'aoa_deg' may be a direction, so there may be no phase")]
    [InlineData("h11.csv", "--columns port1_user1,port1_user2")]
    [InlineData("bracket_list.csv", "column 'csi' holds text")]
    [InlineData("two_port.s2p", "Touchstone")]
    [InlineData("parts.json", "JSON")]
    public void The_refusal_names_the_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ChannelFile.Open(Source(name))).Message, StringComparison.Ordinal);

    [Fact]
    public void Following_the_advice_gives_the_channel()
    {
        var asked = Source("desired_last.csv");
        Assert.Contains("--user 3", Assert.Throws<InputException>(() => ChannelFile.Open(asked)).Message, StringComparison.Ordinal);
        using var after = ChannelFile.Open(asked with { WantedUser = 2 });
        Assert.Empty(after.Assumptions);
        AssertUsual(after);
    }

    [Fact]
    public void Elements_of_one_user_each_need_a_word_for_what_they_are()
    {
        var cells = Source("cell_per_user.mat") with { Variable = "user{:}.channel" };
        Assert.Contains("--axes user:port", Assert.Throws<InputException>(() => ChannelFile.Open(cells)).Message, StringComparison.Ordinal);
        using var file = ChannelFile.Open(cells with { Axes = "user:port" });
        Assert.Empty(file.Assumptions);
        AssertUsual(file);
    }

    [Theory]
    [InlineData("jammer,unwanted,node", 2)]
    [InlineData("g1,g2,h,g3", 2)]
    [InlineData("a,Target,b", 1)]
    [InlineData("h,g1,g2", 0)]
    [InlineData("a,b,c", 0)]
    [InlineData("signal1,signal2", 0)]
    public void The_wanted_user_is_told_from_the_names(string names, int user) =>
        Assert.Equal(user, WantedUser.Likeliest(names.Split(',')));

    [Fact]
    public void Bare_decibels_are_refused_until_they_are_stated()
    {
        var source = Source("gains_db.csv") with { Axes = "sample,port" };
        Assert.Contains("--columns db", Assert.Throws<InputException>(() => ChannelFile.Open(source)).Message, StringComparison.Ordinal);
        using var stated = ChannelFile.Open(source with { Options = new() { Columns = "db" } });
        Assert.Equal([2, 4, 1], stated.Channels().Select(channel => 1 + Enumerable.Range(0, 5).MaxBy(port => channel[port, 0].Magnitude)));
    }

    [Theory]
    [InlineData("level", "db", "port,user")]
    [InlineData("level,angle", "db,rad", "port,user")]
    [InlineData("both", "loss_db,deg", "port,user,reim")]
    public void The_values_of_a_binary_array_can_be_stated_too(string variable, string columns, string axes)
    {
        static double Decibels(int[] index) => 20 * Math.Log10(Gain(index[..2]).Magnitude);
        using var folder = new TempFolder();
        string path = folder.Save(
            "h.mat",
            Make("level", [4, 3], index => Decibels(index), false),
            Make("angle", [4, 3], index => Gain(index).Phase, false),
            Make("both", [4, 3, 2], index => index[2] == 0 ? -Decibels(index) : double.RadiansToDegrees(Gain(index[..2]).Phase), false));
        var source = new ChannelSource(path) { Variable = variable, Axes = axes, Options = new() { Columns = columns } };
        using var file = ChannelFile.Open(source);
        Assert.Equal(0, Complex.Abs(file.Channels()[0][3, 1] - (columns == "db" ? Gain(3, 1).Magnitude : Gain(3, 1))), 1e-12);
        Assert.Throws<InputException>(() => ChannelFile.Open(source with { Options = new() { Columns = "port,db" } }));
    }

    [Fact]
    public void An_empty_element_is_skipped_by_name()
    {
        using var file = ChannelFile.Open(Source("empty_cells.mat") with { Variable = "c{:}" });
        Assert.Equal(new SampleShape(3, 6, 3, 1), file.Shape);
        Assert.Contains("skipped, as empty: c{4}", Assert.Single(file.Assumptions), StringComparison.Ordinal);
    }

    private static ChannelSource Source(string name) => new(Repository.File($"tests/Fama.Simulation.Tests/Fixtures/misread/{name}"));

    private static void AssertUsual(ChannelFile file) =>
        Assert.Equal(14.164, 10 * Math.Log10(Assert.Single(file.Channels()).Sinr([1, 2], BatchSelection.NoiseAt(file, 35))), 1e-3);
}
