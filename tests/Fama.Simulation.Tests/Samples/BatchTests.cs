using System.Numerics;
using Fama.Formats;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Datasets;
using Fama.Simulation.Samples;
using Fama.Simulation.Tests.ChannelFiles;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.Samples;

public sealed class BatchTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void A_file_and_an_array_leave_out_the_same_subcarriers(double nothing)
    {
        var padded = Make("H", [20, 6, 3, 5], index => index[3] is 0 or 4 ? nothing : Gain(index));
        var live = Make("H", [20, 6, 3, 3], index => Gain(index[0], index[1], index[2], index[3] + 1));
        using var file = ChannelFile.Open(new ChannelSource(folder.Save("h.mat", padded)) { Axes = "sample,port,user,subcarrier", WantedUser = 1 });
        double[] expected = SinrDb(InMemory(live, new() { WantedUser = 1 }));
        foreach (var samples in new SampleSet[] { file, InMemory(padded, new() { WantedUser = 1, Threads = 3 }) })
        {
            Assert.Equal(expected, SinrDb(samples), (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.Contains("left out 2 of 5 subcarriers", Assert.Single(samples.Omissions()), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_first_gain_of_an_array_that_is_not_finite_is_named(int subcarriers)
    {
        Complex Entry(int[] index) => index[3] == 1 ? 0 : index is [17, 5, 2, 0] or [40, ..] ? double.NaN : Gain(index);
        var samples = InMemory(Make("H", [50, 8, 4, subcarriers], Entry), new() { Threads = 4 });
        Assert.StartsWith("Sample 17: The gain of port 5, user 2", Assert.Throws<InputException>(() => SinrDb(samples)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("link.interferer_db=3")]
    [InlineData("channel.model=cdl-c carrier.prbs=1")]
    public void Drawing_into_memory_and_into_a_dataset_give_the_same_gains(string assignments)
    {
        var scenario = Runs.With(assignments);
        var memory = Drawn(new BatchDrawing(scenario.Points[0], scenario.ModelOf(scenario.Points[0]), 9) { FirstTrial = 4 });
        new ChannelDataset(scenario, 9, indexBase: 0, firstTrial: 4).Write(folder["d.npy"], threads: 2, null, default);
        using var file = ArrayFile.Open(folder["d.npy"]);
        var (real, imaginary) = file.Variables[0].Open().ReadAll();
        Assert.Equal(real.Zip(imaginary, (re, im) => new Complex(re, im)), Enumerable.Range(0, 9).SelectMany(sample => memory(sample).ToArray()));
    }

    [Fact]
    public void A_dataset_of_a_file_says_which_sample_each_row_is()
    {
        folder.Save("h.npy", Make("H", [30, 1], index => new Complex(1, index[0] + 1)));
        folder.Write("s.toml", "channel = { model = 'file', path = 'h.npy', axes = 'sample,port' }\nreceiver = { method = 'ips', rf_chains = 1 }\n");
        new ChannelDataset(Scenario.Load(folder["s.toml"]), 30, indexBase: 1).Write(folder["d.npz"], threads: 2, null, default);
        using var file = ArrayFile.Open(folder["d.npz"]);
        var (real, imaginary) = file.Find("H")[0].Open().ReadAll();
        Assert.Equal(imaginary.Zip(real, (im, re) => Math.Round(im / re)), file.Find("source_sample")[0].Open().ReadAll().Real);
    }

    private static SampleMemory Drawn(BatchDrawing drawing)
    {
        int entries = (int)drawing.Shape.Entries;
        var gains = new Complex[drawing.Shape.Samples * entries];
        SampleMemory memory = sample => gains.AsSpan((int)sample * entries, entries);
        drawing.Fill(memory, threads: 3, default);
        return memory;
    }

    private static double[] SinrDb(SampleSet samples, int chains = 2)
    {
        double[] sinrDb = new double[samples.Shape.Samples];
        new BatchSelection(
            samples, () => [new(new IncrementalSelector(chains).CreateSearch(), new())], BatchSelection.NoiseAt(samples, 35), seed: 1)
            .RunAll((sample, _, _, output) => sinrDb[sample] = 10 * Math.Log10(output.EffectiveSinr));
        return sinrDb;
    }
}
