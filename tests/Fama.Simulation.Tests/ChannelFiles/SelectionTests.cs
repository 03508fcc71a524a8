using System.Numerics;
using Fama.Formats;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Datasets;
using Fama.Simulation.Samples;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.ChannelFiles;

public sealed class SelectionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1e-7, 1)]
    [InlineData(1, 3)]
    [InlineData(1e4, 2)]
    public void Scale_and_threads_change_nothing(double scale, int threads)
    {
        const int Samples = 100, Ports = 9, Users = 4;
        string path = folder.Save("h.npy", Make("H", [Samples, Ports, Users], index => scale * Gain(index)));
        using var file = ChannelFile.Open(new ChannelSource(path) { Axes = "sample,port,user", Options = new() { Threads = threads } });
        var rows = Select(file, new IncrementalSelector(3), Noise.FromSnrDb(20, file.Survey.MeanPower));

        Channel Sample(int sample)
        {
            var gains = new Complex[Ports, Users];
            for (int i = 0; i < gains.Length; i++)
                gains[i / Users, i % Users] = Gain(sample, i / Users, i % Users);
            return Channel.FromArray(gains);
        }

        var noise = Noise.FromSnrDb(20, Enumerable.Range(0, Samples).Average(sample => Sample(sample).MeanPower()));
        Assert.Equal(Samples, rows.Count);
        foreach (var (sample, choice) in rows.Index())
        {
            var expected = new IncrementalSelector(3).Select(Sample(sample), noise);
            Assert.Equal(expected.Ports, choice.Ports);
            Assert.Equal(expected.SinrDb, choice.SinrDb, 1e-9);
        }
    }

    [Theory]
    [InlineData("d.npz", "")]
    [InlineData("d.mat", "link.users=1")]
    [InlineData("d.npy", "link.mcs=3")]
    [InlineData("d.npz", "receiver.method=cuma")]
    [InlineData("d.mat", "channel.model=tdl-a carrier.prbs=1 receiver.method=cuma")]
    public void A_dataset_reads_back_without_axes_and_gives_its_own_labels(string name, string assignments)
    {
        var scenario = Runs.With(assignments);
        var dataset = new ChannelDataset(scenario, 40, indexBase: 0);
        dataset.Write(folder[name], threads: 3, null, default);
        using var file = ChannelFile.Open(new ChannelSource(folder[name]));
        var rows = Select(file, scenario.Points[0].Create<PortSelector>(), dataset.Noise);

        double[] Labels(string label)
        {
            using var labels = ArrayFile.Open(name == "d.npy" ? folder[$"d.{label}.npy"] : folder[name]);
            return labels.Variables.Single(variable => variable.Name == label || variable.Name.Length == 0).Open().ReadAll().Real;
        }

        Assert.Equal(40, rows.Count);
        Assert.Equal(Labels("ports").Where(port => port >= 0), rows.SelectMany(row => row.Chains).SelectMany(ports => ports).Select(port => (double)port));
        Assert.All(rows.Zip(Labels("sinr_db")), pair => Assert.Equal(pair.Second, pair.First.SinrDb, 1e-7));
        Assert.Equal([dataset.Noise.Power], Labels("noise_power"));
    }

    [Fact]
    public void A_dataset_is_the_same_on_any_number_of_threads_and_is_never_a_sweep()
    {
        new ChannelDataset(Runs.With(""), 200, 1).Write(folder["a.npz"], threads: 1, null, default);
        new ChannelDataset(Runs.With(""), 200, 1).Write(folder["b.npz"], threads: 4, null, default);
        Assert.Equal(File.ReadAllBytes(folder["a.npz"]), File.ReadAllBytes(folder["b.npz"]));
        var sweep = Assert.Throws<InputException>(() => new ChannelDataset(Runs.With("link.users=2:4"), 5, 1));
        Assert.Contains("link.users=2", sweep.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Measured_wifi_channels_lose_their_null_subcarriers()
    {
        using var file = ChannelFile.Open(new ChannelSource(Repository.Shared("samples/wifi_4x4_nan.mat")) { Axes = "sample,subcarrier,port,user" });
        Assert.Equal((22, 10), (file.Shape.Subcarriers - file.Subcarriers.Length, file.Survey.UsableSamples));
        Assert.All(Select(file, new IncrementalSelector(2), Noise.FromSnrDb(35)), choice => Assert.True(double.IsFinite(choice.SinrDb)));
    }

    private static List<PortChoice> Select(ChannelFile file, PortSelector selector, Noise noise)
    {
        var rows = new List<PortChoice>();
        var selection = new BatchSelection(file, () => [new(selector.CreateSearch(), new())], noise, seed: 1);
        selection.Run(() => new List<PortChoice>(), batch => (_, _, chains, output) => batch.Add(new PortChoice(chains, output)), batch =>
        {
            rows.AddRange(batch);
            batch.Clear();
        });
        return rows;
    }
}
