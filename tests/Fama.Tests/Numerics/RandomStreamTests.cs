using Fama.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fama.Tests.Numerics;

public class RandomStreamTests
{
    [Fact]
    public void Gaussian_parts_are_normal_and_uncorrelated()
    {
        const int Count = 100_003;
        var (random, row) = (new RandomStream(1, 2, 3, Purpose.Noise), new ComplexMatrix());
        row.Resize(1, Count);
        random.FillGaussian(row[0], Count, power: 2);
        double[] re = [.. Enumerable.Range(0, Count).Select(i => row[0][i].Real)], im = [.. Enumerable.Range(0, Count).Select(i => row[0][i].Imaginary)];
        foreach (double[] part in new[] { re, im })
            Assert.InRange(part.Order().Select((x, i) => Math.Abs(Normal.CDF(0, 1, x) - (i + 0.5) / Count)).Max(), 0, 1.95 / Math.Sqrt(Count));
        Assert.Equal(0, Correlation.Pearson(re, im), 4 / Math.Sqrt(Count));
        Assert.Equal(0, row[0][Count].Magnitude);
    }

    [Fact]
    public void Neighbouring_keys_give_unrelated_streams()
    {
        const int Count = 20_000;
        static double[] First(Func<int, RandomStream> stream) => [.. Enumerable.Range(0, Count).Select(i => stream(i).NextDouble())];
        double[][] firsts =
        [
            First(i => new RandomStream(1, i, 0, Purpose.Channel)),
            First(i => new RandomStream(2, i, 0, Purpose.Channel)),
            First(i => new RandomStream(1, i + 1, 0, Purpose.Channel)),
            First(i => new RandomStream(1, i, 1, Purpose.Channel)),
            First(i => new RandomStream(1, i, 0, Purpose.Training)),
            First(i => new RandomStream(i, 1, 0, Purpose.Channel)),
        ];
        for (int a = 0; a < firsts.Length; a++)
        {
            Assert.Equal(0.5, firsts[a].Average(), 4 / Math.Sqrt(12 * Count));
            for (int b = 0; b < a; b++) Assert.Equal(0, Correlation.Pearson(firsts[a], firsts[b]), 4 / Math.Sqrt(Count));
        }
    }

    [Fact]
    public void Streams_side_by_side_are_those_of_each_trial()
    {
        const int Trials = 16, Count = 13;
        var (trials, together, alone) = (new AlignedBuffer<long>(Trials).Row, new ComplexMatrix(), new ComplexMatrix());
        for (int i = 0; i < Trials; i++) trials[i] = (1L << (4 * i)) + i;
        together.Resize(1, Trials * Count);
        alone.Resize(1, Count);
        BoxMuller.FillSideBySide(seed: 9_000_000_000_000_000, trials, link: 1023, Purpose.FastNoise, together[0], power: 3);
        for (int i = 0; i < Trials; i++)
        {
            new RandomStream(9_000_000_000_000_000, trials[i], 1023, Purpose.FastNoise).FillGaussian(alone[0], Count, power: 3);
            for (int j = 0; j < Count; j++) Assert.Equal(alone[0][j], together[0][j * Trials + i]);
        }
    }

    // Stored runs are continued with these streams, so they may never change. The value is from a separate Python program.
    [Fact]
    public void The_stream_of_a_key_is_fixed()
    {
        var random = new RandomStream(7, 1234, 5, Purpose.Symbols);
        ulong[] words = new ulong[10];
        random.Fill(words);
        Assert.Equal(8200977232350160474UL, words[9]);
    }
}
