using System.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.ChannelFiles;

public sealed class ChannelFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Any_order_of_axes_gives_the_same_samples_in_either_storage_order()
    {
        string[] roles = ["sample", "port", "user", "subcarrier"];
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            bool parts = seed % 3 == 0;
            string[] axes =
            [
                "port",
                .. random.GetItems(roles, random.Next(0, 4)),
                .. Enumerable.Repeat("sample", seed % 4 / 2 * 2),
                .. parts ? ["reim"] : Array.Empty<string>(),
            ];
            random.Shuffle(axes);
            int longest = axes.Count(axis => axis == "sample") > 2 ? 6 : 14;
            long[] shape = [.. axes.Select(axis => axis == "reim" ? 2 : random.NextInt64(1, axis == "sample" ? longest : 4))];
            int Merged(int[] index, string role) => Enumerable.Range(0, axes.Length)
                .Where(axis => axes[axis] == role)
                .Aggregate(0, (merged, axis) => merged * (int)shape[axis] + index[axis]);
            static Complex Code(int sample, int port, int user, int subcarrier) => new(1000 * sample + port + 1, 1000 * user + subcarrier);
            Complex Entry(int[] index)
            {
                Complex z = Code(Merged(index, "sample"), Merged(index, "port"), Merged(index, "user"), Merged(index, "subcarrier"));
                return Merged(index, "reim") == 1 ? z.Imaginary : z;
            }

            string path = folder.Save(seed % 2 == 0 ? "h.npy" : "h.mat", Make("H", shape, Entry, complex: !parts));
            using var file = ChannelFile.Open(
                new ChannelSource(path) { Axes = string.Join(',', axes), Options = new() { Threads = random.Next(1, 4) } });
            var channels = file.Channels();
            Assert.Equal(
                shape.Aggregate(1L, (a, b) => a * b) / (parts ? 2 : 1),
                channels.Sum(channel => (long)channel.Ports * channel.Users * channel.Subcarriers));
            foreach (var (sample, channel) in channels.Index())
            {
                for (int i = 0; i < channel.Ports * channel.Users * channel.Subcarriers; i++)
                {
                    var (port, user, f) = (i % channel.Ports, i / channel.Ports % channel.Users, i / channel.Ports / channel.Users);
                    Assert.Equal(Code(sample, port, user, f), channel[port, user, f]);
                }
            }
        }
    }

    [Fact]
    public void Only_matlab_drops_a_last_axis_of_one()
    {
        var array = Make("H", [5, 8], Gain);
        using var file = ChannelFile.Open(new ChannelSource(folder.Save("h.mat", array)) { Axes = "sample,port,user" });
        Assert.EndsWith("5 samples of 8 ports and 1 user", file.Summary, StringComparison.Ordinal);
        Refused(new ChannelSource(folder.Save("h.npy", array)) { Axes = "sample,port,user" }, "is 2 axes, and sample,port,user names 3");
    }

    [Fact]
    public void The_wanted_user_comes_first_and_the_others_keep_their_order()
    {
        using var file = ChannelFile.Open(
            new ChannelSource(folder.Save("h.npy", Make("H", [1, 4], index => new Complex(1, index[1])))) { WantedUser = 2, Axes = "port,user" });
        Assert.Equal([2, 0, 1, 3], Enumerable.Range(0, 4).Select(user => file.Channels()[0][0, user].Imaginary));
    }

    [Fact]
    public void The_only_fitting_array_is_taken_and_several_are_listed()
    {
        var note = (Formats.Writing.OutputArray.OfText("note", "hello"), Array.Empty<double>());
        var (scalar, vector) = (Make("snr", [1, 1], Gain), Make("t", [9, 1], Gain, complex: false));
        using (var file = ChannelFile.Open(new ChannelSource(folder.Save("one.mat", note, scalar, vector, Make("H", [6, 3], Gain)))))
            Assert.Contains("read H (6x3 complex128) as port,user", file.Summary, StringComparison.Ordinal);

        string several = folder.Save("several.mat", note, Make("H", [6, 3], Gain), Make("G", [4, 6, 3], Gain));
        Refused(new ChannelSource(several), "it holds H (6x3 complex128), G (4x6x3 complex128). Choose one, as in --var H,");
        Refused(new ChannelSource(several) { Wording = Wording.Scenario }, "as in channel.var = \"H\",");
        using var narrowed = ChannelFile.Open(new ChannelSource(several) { Axes = "port,user" });
        Assert.Contains("read H ", narrowed.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void Real_and_imaginary_parts_are_paired_and_one_alone_is_refused()
    {
        string path = folder.Save(
            "h.npz", Make("H_re", [4, 2], index => Gain(index).Real, false), Make("H_im", [4, 2], index => Gain(index).Imaginary, false),
            Make("W", [2, 2], Gain), Make("phase", [4, 2], Gain, false));
        Refused(new ChannelSource(path), "pair two as in --var H_re,H_im");
        Refused(new ChannelSource(path) { Variable = "H_re,W" }, "real and imaginary parts have one shape");
        Refused(new ChannelSource(path) { Variable = "H_re,phase" }, "look like amplitude and phase");
        using var paired = ChannelFile.Open(new ChannelSource(path) { Variable = "H_re,H_im" });
        Assert.Equal(Gain(3, 1), paired.Channels()[0][3, 1]);
        Assert.Empty(paired.Assumptions);
        Refused(new ChannelSource(path) { Variable = "H_re" }, "is real");
    }

    [Fact]
    public void A_pair_is_checked_against_its_names()
    {
        string path = folder.Save(
            "h.npz", [.. "H_abs H_arg H_re H_im inphase quadrature".Split(' ').Select(name => Make(name, [4, 2], Gain, false))]);
        Refused(new ChannelSource(path) { Variable = "H_abs,H_arg" }, "look like amplitude and phase");
        Refused(new ChannelSource(path) { Variable = "H_im,H_re" }, "Give --var H_re,H_im");
        using var paired = ChannelFile.Open(new ChannelSource(path) { Variable = "inphase,quadrature" });
        Assert.Empty(paired.Assumptions);
    }

    [Fact]
    public void A_complex_vector_that_cannot_be_a_user_is_named()
    {
        using var file = ChannelFile.Open(new ChannelSource(folder.Save("h.mat", Make("x", [9, 1], Gain), Make("G", [6, 3], Gain))));
        Assert.Contains("also holds x (9x1 complex128). Only G is read", Assert.Single(file.Assumptions), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1,234\t5,678\n2,345\t12", "channel.decimal = \"point\"")]
    [InlineData("1,2,3\n0.5,4,6\n7,8,9.5", "channel.header = \"yes\"")]
    [InlineData("amplitude,phase\n1,90\n2,0", "channel.phase = \"deg\"")]
    [InlineData("A1,P1,A2,P2\n1.5,2,3,4\n5,6,7,8\n4,3,2,1\n8,7,6,5", "channel.columns = \"re,im\"")]
    public void A_scenario_is_told_the_key_that_settles_an_ambiguous_file(string text, string fix)
    {
        folder.Write("h.csv", text);
        string message = Assert.Throws<InputException>(() => FileChannelModel.Open(new(folder["h.csv"]) { Wording = Wording.Scenario })).Message;
        Assert.Contains(fix, message, StringComparison.Ordinal);
        Assert.DoesNotContain(" --", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cell_of_matrices_is_a_run_of_samples()
    {
        string path = Repository.File("tests/Fama.Formats.Tests/Fixtures/peers/octave-7.mat");
        using var cell = ChannelFile.Open(new ChannelSource(path) { Variable = "c{:}", Axes = "port,user" });
        Assert.Equal([new Complex(231, -3.5), new Complex(232, -0.5)], cell.Channels().Select(channel => channel[2, 3]));
        Refused(new ChannelSource(path) { Variable = "c" }, "c is a cell that holds c{1} (3x4 complex128), c{2}");
    }

    [Theory]
    [InlineData(null, "H is 3x4x2, and its axes have no names")]
    [InlineData("sample,user,subcarrier", "lack port")]
    [InlineData("sample,prot,user", "Did you mean port?")]
    [InlineData("reim,port,user", "reim must name one axis of length 2")]
    [InlineData("port,user,reim", "is complex already")]
    [InlineData("port,user", "which is 3 axes")]
    public void Wrong_axes_are_refused(string? axes, string cause) =>
        Refused(new ChannelSource(folder.Save("h.npz", Make("H", [3, 4, 2], Gain))) { Axes = axes }, cause);

    [Fact]
    public void Limits_and_indices_are_checked_before_the_data_is_read()
    {
        string path = folder.Save("h.npy", Make("H", [2, 1025], _ => double.NaN));
        Refused(new ChannelSource(path) { Axes = "port,user" }, "1025 users, and the limit is 1024");
        Refused(new ChannelSource(path) { Axes = "user,port", WantedUser = 2 }, "there is no user 3");
        Refused(new ChannelSource(path) { Axes = "subcarrier,port", SkippedSubcarriers = [2] }, "no subcarrier 3");
        Refused(new ChannelSource(folder["absent.mat"]), "no such file");
    }

    [Fact]
    public void Bad_samples_and_dead_subcarriers_are_named_and_left_out_of_the_mean_power()
    {
        static Complex Entry(int[] index) => index switch
        {
            [_, 0, _, _] => double.NaN,
            [_, 3, _, _] => 0,
            [_, 4, _, _] => 100,
            [1, 2, 1, 1] => double.NaN,
            [2, 1, 0, 0] => new Complex(double.PositiveInfinity, double.NaN),
            [4, _, _, 0] or [5, 1, _, _] => 0,
            _ => new Complex(0, 3),
        };

        string path = folder.Save("h.npy", Make("H", [6, 5, 2, 2], Entry));
        var source = new ChannelSource(path) { Axes = "sample,subcarrier,port,user", SkippedSubcarriers = [4] };
        using var file = ChannelFile.Open(source);
        Assert.Equal([1, 2], file.Subcarriers);
        Assert.Equal([0, 3, 4, 5], Enumerable.Range(0, (int)file.Survey.UsableSamples).Select(rank => file.Survey.Usable(rank)));
        Assert.Equal(9 * 3 / 4.0, file.Survey.MeanPower, 1e-12);
        Assert.Collection(
            file.Omissions(),
            line => Assert.EndsWith(
                "left out 2 of 5 subcarriers that are NaN or zero in every sample: 1, 4", line, StringComparison.Ordinal),
            line => Assert.Contains("samples 2, 3 have NaN", line, StringComparison.Ordinal));
        Assert.Contains("sample 5 has a wanted user that is all zero", Assert.Single(file.Blockage()), StringComparison.Ordinal);

        using var useless = ChannelFile.Open(source with { SkippedSubcarriers = [1, 2, 3, 4] });
        string refusal = Assert.Throws<InputException>(useless.RequireUsable).Message;
        Assert.Contains("no sample can be used: samples 1:6 have NaN", refusal, StringComparison.Ordinal);
    }

    private static void Refused(ChannelSource source, string cause)
    {
        string message = Assert.Throws<InputException>(() => ChannelFile.Open(source)).Message;
        Assert.StartsWith($"{source.Path}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }
}
