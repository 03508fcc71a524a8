using System.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.ChannelFiles;

/// <summary>Arrays that could be read in several ways are refused, and the way that the refusal names gives the channels.</summary>
public sealed class ArrayChoiceTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(new long[] { 6, 1 })]
    [InlineData(new long[] { 1, 6 })]
    [InlineData(new long[] { 6 })]
    public void A_wanted_user_that_is_stored_apart_is_joined_to_the_others(long[] shape)
    {
        var source = new ChannelSource(folder.Save(
            "h.npz", Make("h", shape, at => Gain(0, at.Max(), 0)), Make("G", [6, 3], at => Gain(0, at[0], at[1] + 1))));
        Refused(source, "give --var '[h,G]' to read both");
        AssertGains(source with { Variable = "[h,G]" }, new SampleShape(1, 6, 4, 1));
    }

    [Fact]
    public void So_is_one_whose_values_are_real()
    {
        string path = folder.Save("h.mat", Make("h", [6, 1], _ => 20, false), Make("G", [6, 3], _ => 0, false));
        var source = new ChannelSource(path) { Options = new() { Columns = "db" } };
        Refused(source, "--var '[h,G]'");
        using var file = ChannelFile.Open(source with { Variable = "[h,G]" });
        Assert.Equal((10, 1), (file.Channels()[0][5, 0].Real, file.Channels()[0][5, 3].Real));
    }

    [Fact]
    public void Users_are_joined_along_the_axis_that_is_named_user()
    {
        var source = new ChannelSource(folder.Save(
            "h.npz",
            Make("h", [5, 6], at => Gain(at[0], at[1], 0)),
            Make("g", [5, 6], at => Gain(at[0], at[1], 1)),
            Make("G", [5, 6, 2], at => Gain(at[0], at[1], at[2] + 2))));
        Refused(source with { Variable = "[h,g,G]" }, "cannot join them as users");
        AssertGains(source with { Variable = "[h,g,G]", Axes = "sample,port,user" }, new SampleShape(5, 6, 4, 1));
        AssertGains(source with { Variable = "[h,g]", Axes = "sample,port,user" }, new SampleShape(5, 6, 2, 1));
    }

    [Fact]
    public void A_matrix_with_more_users_than_ports_needs_its_axes()
    {
        var source = new ChannelSource(folder.Save("h.npy", Make("H", [3, 8], at => Gain(0, at[1], at[0]))));
        Refused(source, "more users than ports. Give --axes user,port");
        AssertGains(source with { Axes = "user,port" }, new SampleShape(1, 8, 3, 1));
    }

    [Fact]
    public void A_real_array_needs_a_word_for_its_values()
    {
        static double Part(Complex gain, int part) => part == 0 ? gain.Real : gain.Imaginary;
        var source = new ChannelSource(folder.Save("h.npy", Make("H", [6, 3, 2], at => Part(Gain(0, at[0], at[1]), at[2]), false)));
        Refused(source with { Axes = "port,user,sample" }, "is real");
        Refused(source with { Axes = "port,user,sample", Wording = Wording.Scenario }, "channel.columns = \"re,im\"");
        AssertGains(source with { Options = new() { Columns = "re,im" } }, new SampleShape(1, 6, 3, 1));
        AssertGains(source with { Axes = "port,user", Options = new() { Columns = "re,im" } }, new SampleShape(1, 6, 3, 1));
    }

    [Fact]
    public void Numbered_arrays_are_taken_together()
    {
        var arrays = Enumerable.Range(0, 12).Reverse().Select(n => Make($"arr_{n}", [6, 2], at => Gain(n, at[0], at[1])));
        var source = new ChannelSource(folder.Save("h.npz", [.. arrays]));
        Refused(source, "To take them all, give --var 'arr_*'");
        AssertGains(source with { Variable = "arr_*" }, new SampleShape(12, 6, 2, 1));
        Refused(new ChannelSource(Repository.File("tests/Fama.Formats.Tests/Fixtures/hdf5/many.h5")), "--var 'sample_#'");
    }

    private static void Refused(ChannelSource source, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ChannelFile.Open(source)).Message, StringComparison.Ordinal);

    private static void AssertGains(ChannelSource source, SampleShape shape)
    {
        using var file = ChannelFile.Open(source);
        Assert.Equal(shape, file.Shape);
        foreach (var (sample, channel) in file.Channels().Index())
        {
            var links = from port in Enumerable.Range(0, shape.Ports) from user in Enumerable.Range(0, shape.Users) select (port, user);
            Assert.All(links, link => Assert.Equal(Gain(sample, link.port, link.user), channel[link.port, link.user]));
        }
    }
}
