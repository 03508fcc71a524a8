using System.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Tests.ChannelFiles;
using static Fama.Simulation.Tests.ChannelFiles.TestArrays;

namespace Fama.Simulation.Tests.Samples;

public sealed class SampleModelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_order_is_a_permutation_of_any_count()
    {
        foreach (int count in Enumerable.Range(1, 70).Concat([255, 256, 257, 4096, 4097]))
            Assert.Equal(Enumerable.Range(0, count), Enumerable.Range(0, count).Select(i => (int)SampleOrder.At(i, count, seed: count)).Order());
        Assert.InRange(SampleOrder.At(5, 1L << 50, seed: 1), 1L << 30, 1L << 50);
    }

    [Fact]
    public void Every_order_of_four_samples_is_equally_likely()
    {
        const int Each = 200;
        var counts = Enumerable.Range(0, 24 * Each).CountBy(seed => string.Concat(Enumerable.Range(0, 4).Select(i => SampleOrder.At(i, 4, seed)))).ToList();
        Assert.Equal(24, counts.Count);

        // χ² with 23 degrees of freedom exceeds 50 once in a thousand.
        Assert.InRange(counts.Sum(count => Math.Pow(count.Value - Each, 2) / Each), 0, 50);
    }

    [Fact]
    public void The_first_trials_scatter_as_a_simple_random_sample_does()
    {
        const int Count = 4000, Taken = 100, Seeds = 1000;
        double variance = (Count * (double)Count - 1) / 12 / Taken * (Count - Taken) / (Count - 1);
        double Error(int seed) => Enumerable.Range(0, Taken).Average(i => SampleOrder.At(i, Count, seed)) - (Count - 1) / 2.0;
        Assert.Equal(1, Enumerable.Range(0, Seeds).Average(seed => Math.Pow(Error(seed), 2)) / variance, 4 * Math.Sqrt(2.0 / Seeds));
    }

    [Theory]
    [InlineData("h.npy", false, 1 << 20)]
    [InlineData("h.npy", false, 0)]
    [InlineData("h.mat", false, 0)]
    [InlineData("h.npz", true, 0)]
    [InlineData("", false, 0)]
    public void Each_pass_takes_every_usable_sample_once_wherever_the_samples_lie(string name, bool asTheyAre, long sharedBytes)
    {
        const int Samples = 300;
        static Complex Entry(int[] index) => index[0] == 1 || index[3] == 1 ? double.NaN : 1e-7 * Gain(index);
        var array = Make("H", [Samples, 5, 3, 3], Entry);
        var scaling = asTheyAre ? Scaling.None : Scaling.UnitPower;
        using var file = name == "" ? null : FileChannelModel.Open(
            new ChannelSource(folder.Save(name, array))
            {
                Axes = "sample,port,user,subcarrier",
                WantedUser = 2,
                SharedBytes = sharedBytes,
                Scaling = scaling,
            });
        var model = file ?? new SampleModel(InMemory(array, new() { WantedUser = 2 }), scaling);

        double power = Enumerable.Range(0, Samples * 5 * 3).Select(i => Entry([i / 15, i / 3 % 5, 2, i % 3]).Magnitude)
            .Where(double.IsFinite).Average(x => x * x);
        double factor = asTheyAre ? 1 : 1 / Math.Sqrt(power);
        Assert.Equal(1, model.Factor / factor, 1e-12);
        string note = FileFacts.Of(model).Notes("H").First();
        Assert.Contains(asTheyAre ? "its mean SNR is snr_db - 14" : "are multiplied by 1.3", note, StringComparison.Ordinal);

        int[] taken = [.. Enumerable.Range(Samples - 1, Samples - 1).Select(trial => (int)model.SampleOf(7, trial))];
        Assert.Equal(Enumerable.Range(0, Samples).Except([1]), taken.Order());
        Assert.NotEqual(taken, Enumerable.Range(0, Samples - 1).Select(trial => (int)model.SampleOf(8, trial)));
        foreach (var (trial, sample) in taken.Index())
        {
            var channel = model.Draw(2, seed: 7, trial, [1, 4]);
            Assert.Equal(0, Complex.Abs(channel[4, 0, 1] / (factor * Entry([sample, 4, 2, 2])) - 1), 1e-12);
            Assert.Equal(0, Complex.Abs(channel[3, 1, 0] / (factor * Entry([sample, 3, 0, 0])) - 2), 1e-12);
        }
        Assert.Contains("holds 3 users", Assert.Throws<InputException>(() => model.Draw(4, seed: 1)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("h.npy", "sample,port,user", 16 * 60 + 2048)]
    [InlineData("h.mat", "sample,port,user", 2 * 60 * (8 + 2048))]
    public void A_sample_that_is_scattered_over_the_file_is_known_to_cost_more(string name, string axes, double cost)
    {
        using var file = ChannelFile.Open(new ChannelSource(folder.Save(name, Make("H", [300, 20, 3], _ => 1))) { Axes = axes });
        Assert.Equal(cost, file.Layout.SampleCost(file.Array));
    }
}
